/** The database's migrations. Never change a released one: add another. Times are milliseconds since 1970. */
import type { Migration } from "kysely";

export const MIGRATIONS: Record<string, Migration> = {
  "001-members-and-jobs": {
    async up({ schema }) {
      await schema
        .createTable("party_keys")
        .addColumn("fingerprint", "text", (column) => column.primaryKey())
        .addColumn("party", "text", (column) => column.notNull())
        .addColumn("added_at", "bigint", (column) => column.notNull())
        .addColumn("retired_at", "bigint")
        .execute();
      await schema
        .createTable("users")
        .addColumn("name", "text", (column) => column.primaryKey())
        .addColumn("password_hash", "text", (column) => column.notNull())
        .addColumn("grant", "text", (column) => column.notNull())
        .execute();
      await schema
        .createTable("invitations")
        .addColumn("secret_hash", "text", (column) => column.primaryKey())
        .addColumn("kind", "text", (column) => column.notNull())
        .addColumn("name", "text", (column) => column.notNull())
        .addColumn("grant", "text")
        .addColumn("expires_at", "bigint", (column) => column.notNull())
        .execute();
      await schema
        .createTable("logins")
        .addColumn("id", "text", (column) => column.primaryKey())
        .addColumn("user", "text", (column) => column.notNull().references("users.name").onDelete("cascade"))
        .addColumn("refresh_id", "text", (column) => column.notNull())
        .addColumn("expires_at", "bigint", (column) => column.notNull())
        .execute();
      await schema
        .createTable("jobs")
        .addColumn("id", "text", (column) => column.primaryKey())
        .addColumn("name", "text", (column) => column.notNull())
        .addColumn("submitter", "text", (column) => column.notNull())
        .addColumn("state", "text", (column) => column.notNull())
        .addColumn("submitted_at", "bigint", (column) => column.notNull())
        .addColumn("started_at", "bigint")
        .addColumn("ended_at", "bigint")
        .addColumn("seats", "text", (column) => column.notNull())
        .addColumn("failure", "text", (column) => column.notNull())
        .addColumn("reach", "text", (column) => column.notNull())
        .execute();
      await schema.createIndex("jobs_by_time").on("jobs").columns(["submitted_at", "id"]).execute();
      await schema
        .createTable("job_files")
        .addColumn("id", "text", (column) => column.primaryKey().references("jobs.id"))
        .addColumn("text", "text", (column) => column.notNull())
        .execute();
    },
  },
};
