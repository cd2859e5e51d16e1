export function onInit() {}
export function onTick() {}
for (;;);
