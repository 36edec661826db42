import { FedprepError, printable } from "@fedprep/core";
import { Argument, type Command, Option } from "commander";
import { printJson, printResult } from "../terminal/output.ts";

interface ExportFlags {
  to: "sql" | "secretflow";
  table?: string;
  keep?: string[];
}

const printWarning = (warning: string): void => console.error(`warning: ${printable(warning)}`);

/** Adds the commands that export and import rules, and that print schemas. */
export function addRuleCommands(program: Command): void {
  program
    .command("export")
    .description("print a party's fitted rules as one SELECT, or as SecretFlow's WOE rules")
    .argument("<pipeline>", "the pipeline.json in that party's results")
    .addOption(
      new Option("--to <format>", "what to print").choices(["sql", "secretflow"]).makeOptionMandatory(),
    )
    .option("--table <name>", "for sql: the table to select from, or SCHEMA.TABLE (default: input)")
    .option("--keep <column...>", "for sql: columns to pass through, such as the id")
    .addHelpText(
      "after",
      "\nExample:\n  fedprep export results/telco/pipeline.json --to sql --table usage --keep customer",
    )
    .action(async (pipeline: string, { to, table, keep }: ExportFlags) => {
      if (to !== "sql" && (table ?? keep) !== undefined)
        throw new FedprepError("bad-call", "--table and --keep are for --to sql", { hint: "Remove them." });
      const { exportSql, exportSecretFlow } = await import("../rule-files.ts");
      const { text, warnings } = await (to === "sql"
        ? exportSql(pipeline, { table: (table ?? "input").split("."), keep: keep ?? [] })
        : exportSecretFlow(pipeline));
      for (const warning of warnings) printWarning(warning);
      printResult(to === "sql" ? { sql: text, warnings } : JSON.parse(text), text);
    });

  program
    .command("import")
    .description("print a pipeline made from SecretFlow's WOE rules")
    .argument("<rules>", "the rules of one party, as JSON")
    .addOption(new Option("--from <format>", "what they are").choices(["secretflow"]).makeOptionMandatory())
    .addHelpText("after", "\nExample:\n  fedprep import rules.json --from secretflow > pipeline.json")
    .action(async (rules: string) => {
      const { importSecretFlow } = await import("../rule-files.ts");
      printJson(await importSecretFlow(rules, printWarning));
    });

  program
    .command("schema")
    .description("print the JSON Schema of a job or a pipeline, for an editor")
    .addArgument(new Argument("<kind>").choices(["job", "pipeline"]))
    .addHelpText("after", "\nExample:\n  fedprep schema job > job.schema.json")
    .action(async (kind: "job" | "pipeline") => {
      const { jsonSchemaOf } = await import("../rule-files.ts");
      printJson(jsonSchemaOf(kind));
    });
}
