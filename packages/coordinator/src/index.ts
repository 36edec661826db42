export { Administration, type InitOptions, initCoordinator } from "./administration.ts";
export { CoordinatorHome } from "./home.ts";
export { Coordinator } from "./relay/coordinator.ts";
export { serveAlone } from "./relay/socket-auth.ts";
export { newRecord } from "./relay/run.ts";
export { listenOnLoopback } from "./relay/server.ts";
export { startCoordinator } from "./service.ts";
