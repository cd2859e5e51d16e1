export const label: "typed";
export default class Plain {
  kind: string;
}
