/// <reference types="./hosted-types.d.ts" />
export const hosted = "text";
