/** A virtual screen with a mouse and a keyboard, and a browser that fills it. */

import { execFile } from "node:child_process";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";
import { CHROMIUM, FLAGS } from "../chromium.ts";
import { type Running, start, temporaryFolder, until } from "../process.ts";

/** A line for xdotool, and when it is due. */
export interface Command {
  t: number;
  line: string;
}

export type Size = [width: number, height: number];

export class Desktop {
  private readonly profile = temporaryFolder();
  private readonly programs: Running[] = [];
  private env = process.env;

  private constructor(private readonly size: Size) {}

  static async start(size: Size): Promise<Desktop> {
    const desktop = new Desktop(size);
    const screen = ["-screen", "0", `${size.join("x")}x24`];
    const xvfb = desktop.launch("Xvfb", ["-displayfd", "1", "-noreset", ...screen]);
    const [, display] = await until("Xvfb", () => /^(\d+)\n/m.exec(xvfb.output()));
    desktop.env = { ...process.env, DISPLAY: `:${display ?? ""}` };
    return desktop;
  }

  /** The page's coordinates are the screen's. */
  open(address: string, flags: string[] = []): Running {
    const window = ["--kiosk", "--window-position=0,0", `--window-size=${this.size.join()}`];
    // Without --test-type, a bar that warns of the other flags pushes the page down.
    const profile = ["--test-type", `--user-data-dir=${this.profile.path}`];
    const all = [...FLAGS, "--ozone-platform=x11", ...window, ...profile, ...flags];
    return this.launch(CHROMIUM, [...all, address]);
  }

  async run(...parameters: string[]): Promise<void> {
    await promisify(execFile)("xdotool", parameters, { env: this.env });
  }

  /** Each command is timed from the first, so lateness does not add up. */
  async perform(commands: Command[]): Promise<void> {
    const xdotool = this.launch("xdotool", ["-"]);
    const originMs = performance.now() + 200 - (commands[0]?.t ?? 0);
    for (const { t, line } of commands) {
      const waitMs = originMs + t - performance.now();
      if (waitMs >= 1) await sleep(waitMs);
      xdotool.child.stdin?.write(`${line}\n`);
    }
    xdotool.child.stdin?.end();
    await until("xdotool to finish", () => xdotool.child.exitCode !== null);
    if (xdotool.child.exitCode !== 0) throw new Error(`xdotool failed: ${xdotool.output()}`);
  }

  async close(): Promise<void> {
    for (const program of this.programs.reverse()) await program.stop();
    await this.profile.remove();
  }

  private launch(program: string, parameters: string[]): Running {
    const running = start(program, parameters, { env: this.env });
    this.programs.push(running);
    return running;
  }
}
