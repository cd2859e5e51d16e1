// The forecast follower, on one account.
export * from "./forecast-follower.ts";

export function onEventAdded(): void {}
