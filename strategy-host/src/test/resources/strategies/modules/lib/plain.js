const { name } = { name: "plain" };
const JSON = "shadows a global";

export { JSON, name as label };
export default class Plain {
  kind = Plain.name;
}
