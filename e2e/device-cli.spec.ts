import { mkdirSync } from "node:fs";
import path from "node:path";
import type { Schemas } from "../web/src/api/types";
import { runCommand } from "./support/command";
import { answerDevice, USER_CODE } from "./support/device";
import { startGitServer } from "./support/git";
import { built } from "./support/programs";
import { Stagedoor } from "./support/stagedoor";
import { expect, test } from "./support/test";

test("from an empty home, login lets git clone through the helper, and logout stops it", async ({
  page,
  lab,
}) => {
  const door = await Stagedoor.withOwner(lab, { upstream: await startGitServer(lab, "First cut") });
  const home = path.join(lab.folder, "an empty home");
  mkdirSync(home);
  const env = { PATH: process.env.PATH, HOME: home, GIT_CONFIG_NOSYSTEM: "1", GIT_TERMINAL_PROMPT: "0" };
  const stagedoor = built(process.env.STAGEDOOR_BIN ?? "bin/stagedoor");
  const remote = `${door.origin}/project.git`;

  async function run(program: string, ...args: string[]) {
    const command = runCommand(lab, program, args, env);
    return { status: await command.status, output: command.output() };
  }
  const refused = { status: 128, output: expect.stringContaining("could not read Username") };
  expect(await run("git", "clone", remote, "before")).toEqual(refused);

  const login = runCommand(lab, stagedoor, ["login", remote, "--name", "Edit suite"], env);
  await answerDevice(page, await login.prints(/http\S+\/device/), await login.prints(USER_CODE), "Approve");
  expect(await login.status, login.output()).toBe(0);
  const { keys } = await door.call<Schemas["KeyList"]>("GET", "/api/keys");
  expect(keys).toMatchObject([{ name: "Edit suite", device: true, manage: false }]);

  // A keychain that is already there must not get a copy of the key.
  await run("git", "config", "--global", "credential.helper", "store");
  const setup = login.output().match(/git config .*/g) ?? [];
  expect(await run("sh", "-ec", setup.join("\n"))).toEqual({ status: 0, output: "" });
  expect(await run("git", "clone", remote, "during")).toMatchObject({ status: 0 });
  expect((await run("git", "-C", "during", "log", "--format=%s")).output).toBe("First cut\n");
  expect((await run("ls", "-A", home)).output).not.toContain(".git-credentials");

  const key = (await run(stagedoor, "token", remote)).output.trim();
  expect(await run(stagedoor, "logout", remote)).toMatchObject({ status: 0 });
  expect(await run("git", "clone", remote, "after")).toEqual(refused);
  const withOldKey = await run("git", "clone", remote.replace("://", `://me:${key}@`), "copied");
  expect(withOldKey.output).toContain("Authentication failed");
});
