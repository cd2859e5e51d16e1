export function onInit() {}

const price: number = ;
