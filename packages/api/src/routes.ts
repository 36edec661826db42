/** The HTTP API. The server, the client and the OpenAPI document all come from this table. */
import { plainName, userName } from "@fedprep/core";
import { z } from "zod";
import { type Role, grant } from "./permissions.ts";
import { invitationSecret, jobStatus, keyProof, newPassword, password, token, tokens } from "./shapes.ts";

export interface Route {
  method: "GET" | "POST";
  /** `{id}` is a job's id. */
  path: string;
  summary: string;
  /** The roles that may call the route. An open route needs no access token. */
  access: "open" | readonly Role[];
  /** The path's parameters, and the query of a GET or the body of a POST. */
  input: z.ZodObject;
  output: z.ZodType;
}

const ANY_ROLE = ["admin", "submitter", "viewer"] as const;
const WORKING_ROLES = ["admin", "submitter"] as const;
export const maySubmit = ({ role }: { role: Role }): boolean => WORKING_ROLES.some((each) => each === role);
const nothing = z.strictObject({});
const done = z.object({});
const oneJob = z.strictObject({ id: z.uuid("expected a job's whole id") });
const jobFile = z.record(z.string(), z.unknown()).describe("A job file's contents.");

export const ROUTES = {
  health: {
    method: "GET",
    path: "/healthz",
    summary: "Answers while the coordinator can keep its records.",
    access: "open",
    input: nothing,
    output: z.object({ status: z.literal("ok") }),
  },
  openapi: {
    method: "GET",
    path: "/v1/openapi.json",
    summary: "Describes this API.",
    access: "open",
    input: nothing,
    output: z.record(z.string(), z.unknown()),
  },
  joinParty: {
    method: "POST",
    path: "/v1/parties/join",
    summary: "Uses up a party's invitation, and registers its key.",
    access: "open",
    input: z.strictObject({ secret: invitationSecret, key: keyProof }),
    output: done,
  },
  rotateParty: {
    method: "POST",
    path: "/v1/parties/rotate",
    summary: "Replaces a party's key. Both keys sign.",
    access: "open",
    input: z.strictObject({ party: plainName, old_key: keyProof, new_key: keyProof }),
    output: done,
  },
  joinUser: {
    method: "POST",
    path: "/v1/users/join",
    summary: "Uses up a user's invitation, sets the password and logs in.",
    access: "open",
    input: z.strictObject({ secret: invitationSecret, password: newPassword }),
    output: tokens,
  },
  login: {
    method: "POST",
    path: "/v1/login",
    summary: "Gives tokens for a name and password.",
    access: "open",
    input: z.strictObject({ user: userName, password }),
    output: tokens,
  },
  refresh: {
    method: "POST",
    path: "/v1/refresh",
    summary: "Trades a refresh token for new tokens.",
    access: "open",
    input: z.strictObject({ refresh_token: token }),
    output: tokens,
  },
  logout: {
    method: "POST",
    path: "/v1/logout",
    summary: "Ends this login, and voids all its tokens.",
    access: ANY_ROLE,
    input: nothing,
    output: done,
  },
  me: {
    method: "GET",
    path: "/v1/me",
    summary: "Gives the caller's role and permissions.",
    access: ANY_ROLE,
    input: nothing,
    output: grant.extend({ user: userName }),
  },
  submit: {
    method: "POST",
    path: "/v1/jobs",
    summary: "Offers a job to its parties. The caller's permissions must cover it.",
    access: WORKING_ROLES,
    input: z.strictObject({ job: jobFile }),
    output: jobStatus,
  },
  listJobs: {
    method: "GET",
    path: "/v1/jobs",
    summary: "Lists the jobs that the caller may see, newest first.",
    access: ANY_ROLE,
    input: z.strictObject({
      limit: z.coerce.number<number>().int().min(1).max(200).default(50),
      before: z.uuid().optional().describe("The `next` of the page before."),
    }),
    output: z.object({ jobs: z.array(jobStatus), next: z.uuid().nullable() }),
  },
  showJob: {
    method: "GET",
    path: "/v1/jobs/{id}",
    summary: "Gives a job's state.",
    access: ANY_ROLE,
    input: oneJob,
    output: jobStatus,
  },
  jobFile: {
    method: "GET",
    path: "/v1/jobs/{id}/file",
    summary: "Gives a job as it was submitted.",
    access: ANY_ROLE,
    input: oneJob,
    output: jobFile,
  },
  cancelJob: {
    method: "POST",
    path: "/v1/jobs/{id}/cancel",
    summary: "Ends a job at every party, if it is still open. For its submitter or an admin.",
    access: WORKING_ROLES,
    input: oneJob,
    output: jobStatus,
  },
} as const satisfies Record<string, Route>;

export type RouteName = keyof typeof ROUTES;
export type RouteInput<Name extends RouteName> = z.output<(typeof ROUTES)[Name]["input"]>;
export type RouteOutput<Name extends RouteName> = z.output<(typeof ROUTES)[Name]["output"]>;
