export const late = await new Promise<string>((resolve) => setTimeout(() => resolve("awaited"), 50));
