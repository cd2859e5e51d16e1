const { name } = { name: "plain" };
// biome-ignore lint/suspicious/noShadowRestrictedNames: a bundle must rename it, since other modules read the global.
const JSON = "shadows a global";

export { JSON, name as label };
export default class Plain {
  kind = Plain.name;
}
