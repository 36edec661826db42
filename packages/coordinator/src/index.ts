export { Coordinator, type RunEnd } from "./coordinator.ts";
export { listenOnLoopback } from "./server.ts";
