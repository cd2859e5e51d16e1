// As much of Node as the baseline uses.
declare const process: { argv: string[] };
declare module "node:fs" {
  export function createReadStream(path: string): object;
}
declare module "node:readline" {
  export function createInterface(options: { input: object; crlfDelay: number }): AsyncIterable<string>;
}
