declare class Request {
  constructor(host: string, path: string, retries: number);
  retries: number;
}
declare class AbortController {
  signal: { aborted: boolean };
}
interface RequestInit {
  signal?: { aborted: boolean };
}
declare var crypto: { next(): number };
