import { Argument, type Command, Option } from "commander";
import type * as actions from "../deploy/coordinator.ts";
import { type Invocation, MONITOR_FLAG } from "../deploy/invocation.ts";

const load = (): Promise<typeof actions> => import("../deploy/coordinator.ts");

const kind = (): Argument => new Argument("<kind>").choices(["party", "user"]);
const role = (): Option =>
  new Option("--role <role>", "what the user may do").choices(["admin", "submitter", "viewer"]);
const allow = (): Option =>
  new Option("--allow <permission...>", "to which jobs, such as 'party:bank:dataset:*:op:woe'");

export function addCoordinatorCommands(program: Command, here: () => Invocation): void {
  const coordinator = program.command("coordinator").description("set up and run the coordinator");

  coordinator
    .command("init")
    .description("write the configuration, keys and database")
    .requiredOption(
      "--url <url>",
      "where parties and users will reach it, such as https://fedprep.example.com:8443",
    )
    .option("--listen <[host:]port>", "where to listen, if not on the URL's port")
    .option(
      "--cert <file>",
      "your own certificate chain, in PEM; by default one is generated, and invitations pin it",
    )
    .option("--key <file>", "that certificate's key")
    .addOption(
      new Option("--behind-proxy", "serve plain HTTP to a proxy that ends TLS").conflicts(["cert", "key"]),
    )
    .action(async (options: actions.InitFlags) => (await load()).init(here(), options));

  coordinator
    .command("start")
    .description("run it until it is stopped")
    .option(...MONITOR_FLAG)
    .action(async ({ monitor }: { monitor?: string }) => (await load()).start(here(), monitor));

  coordinator
    .command("invite")
    .description("print an invitation that works once")
    .addArgument(kind())
    .argument("<name>")
    .addOption(role())
    .addOption(allow())
    .option("--expires <time>", "such as 30m, 12h or 7d", "24h")
    .addHelpText(
      "after",
      "\nExamples:\n  fedprep coordinator invite party bank\n  fedprep coordinator invite user modeller --role submitter --allow 'party:*:dataset:*:op:*'",
    )
    .action(async (kind: actions.Kind, name: string, options: actions.InviteFlags) =>
      (await load()).invite(here(), kind, name, options),
    );

  coordinator
    .command("members")
    .description("list the parties and users")
    .action(async () => (await load()).members(here()));

  coordinator
    .command("grant")
    .description("replace a user's role and permissions")
    .argument("<user>")
    .addOption(role().makeOptionMandatory())
    .addOption(allow())
    .action(async (user: string, options: actions.GrantFlags) => (await load()).grant(here(), user, options));

  coordinator
    .command("revoke")
    .description("remove a party or a user, and end its open jobs and invitation")
    .addArgument(kind())
    .argument("<name>")
    .action(async (kind: actions.Kind, name: string) => (await load()).revoke(here(), kind, name));

  coordinator
    .command("rotate")
    .description("replace the key that signs tokens, or the generated certificate")
    .addArgument(new Argument("<what>").choices(["tokens", "certificate"]))
    .action(async (what: "tokens" | "certificate") => (await load()).rotate(here(), what));
}
