export const hosted: boolean;
