declare const AMBIENT: number;
