export { runTask as default } from "@fedprep/device";
