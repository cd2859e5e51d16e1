// As much of Deno as the baseline uses.
declare const Deno: { args: string[]; stdin: { read(into: Uint8Array): Promise<number | null> } };
