export function onInit() {}
export function onTick() {}
await new Promise(() => {});
