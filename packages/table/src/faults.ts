import { FedprepError } from "@fedprep/core";

export function badFile(file: string, fault: string, hint: string): FedprepError {
  return new FedprepError("bad-file", `${file}: ${fault}`, { hint });
}

/** The hint for an ambiguity that one of the `ReadOptions` resolves. */
export const setOption = (option: string, values: string): string =>
  `Set the read option ${option} to ${values}.`;
