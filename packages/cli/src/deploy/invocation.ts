/** What every command of a deployment is given. */
export interface Invocation {
  home: string;
  signal: AbortSignal;
  /** Formats a command to suggest to the user, for the same home folder. */
  command: (...words: string[]) => string;
}

export const MONITOR_FLAG = [
  "--monitor <[host:]port>",
  "serve /healthz and /metrics there, in plain HTTP; on loopback unless a host is given",
] as const;
