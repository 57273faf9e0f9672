/** The Python client, installed from its wheel by `cargo xtask`. */

import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { once } from "node:events";
import { resolve } from "node:path";
import { test } from "node:test";
import { promisify } from "node:util";
import { start, temporaryFolder } from "../support/process.ts";
import { appendBlocks, signUp } from "./quickstart.ts";
import { rig } from "./rig.ts";

const PYTHON = resolve(process.env.KINESIC_PYTHON ?? "target/python/venv/bin/python");

test("the client's own tests and the vendors' libraries pass against the scorer", async (t) => {
  const env = { ...process.env, KINESIC_RIG: rig.url, PYTHONDONTWRITEBYTECODE: "1" };
  const pytest = start(PYTHON, ["-m", "pytest", "-q"], { cwd: "clients/python", env });
  await once(pytest.child, "close");
  assert.equal(pytest.child.exitCode, 0, pytest.output());
  t.diagnostic(pytest.output());
});

test("the Django quick start works", async (t) => {
  const { path: cwd, remove } = temporaryFolder();
  t.after(remove);
  await promisify(execFile)(PYTHON, ["-m", "django", "startproject", "shop", "."], { cwd });
  appendBlocks("docs/quickstart-django.md", cwd);
  await signUp((env) =>
    start(PYTHON, ["manage.py", "runserver", "--noreload", env.PORT ?? ""], { cwd, env }),
  );
});
