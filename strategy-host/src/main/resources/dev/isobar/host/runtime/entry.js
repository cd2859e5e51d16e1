// Imports the strategy. Its entry is always the first of its linked modules.
// @ts-expect-error The module exists only in the sandbox.
export default () => import("/isobar/0.mjs");
