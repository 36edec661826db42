import { FedprepError, userName } from "@fedprep/core";
import { z } from "zod";
import { coordinatorUrl, hexDigest } from "./address.ts";
import { invitationSecret } from "./shapes.ts";

/** The digit is the format's version. */
const PREFIX = "fedprep1_";

const schema = z.object({
  kind: z.enum(["party", "user"]),
  name: userName,
  url: coordinatorUrl,
  pin: hexDigest.optional(),
  secret: invitationSecret,
});

export type Invitation = z.output<typeof schema>;

export function formatInvitation(invitation: Invitation): string {
  return PREFIX + Buffer.from(JSON.stringify(invitation)).toString("base64url");
}

/** Parses an invitation. White space is ignored, because mail and chat programs wrap long lines. */
export function parseInvitation(text: string, kind: Invitation["kind"]): Invitation {
  const joined = text.replace(/\s/g, "");
  let invitation: Invitation;
  try {
    const body = joined.startsWith(PREFIX) ? joined.slice(PREFIX.length) : "";
    invitation = schema.parse(JSON.parse(Buffer.from(body, "base64url").toString()));
  } catch {
    throw new FedprepError("bad-invitation", "this is not an invitation, or it is cut short", {
      hint: `Copy all of it. It starts with ${PREFIX}.`,
    });
  }
  if (invitation.kind === kind) return invitation;
  throw new FedprepError("bad-invitation", `this invitation is for a ${invitation.kind}`, {
    hint: `Use it with: fedprep ${invitation.kind === "party" ? "party join" : "login"}`,
  });
}
