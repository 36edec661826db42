// A separate module, so that the YAML parser loads on demand and without the rest of the host package.
export { parseJobText, placeInYaml } from "@fedprep/host";
