export { type Devices, createDevices } from "./devices.ts";
export { checkLabelSumRows } from "./he/label-sums.ts";
export type { Runtime } from "./runtime.ts";
export { runTask } from "./tasks.ts";
export { WorkerPool, type Workers } from "./workers.ts";
