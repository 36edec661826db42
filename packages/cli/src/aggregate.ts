// A separate module, so that a program that only applies rules loads no native code.
export { aggregate } from "@fedprep/party";
