import type { Command } from 'commander';
import { command, type Flags, settingsFrom } from './command.ts';
import { print } from './print.ts';
import { counted } from './progress.ts';

async function* report(flags: Flags): AsyncGenerator<string> {
  const { examine } = await import('../server/doctor/examine.ts');
  const counts = { ok: 0, warning: 0, problem: 0 };
  for await (const [topic, findings] of examine(settingsFrom(flags))) {
    for (const { verdict, text } of findings) {
      counts[verdict]++;
      if (verdict === 'problem') process.exitCode = 1;
      yield `${(verdict === 'problem' ? 'PROBLEM' : verdict).padEnd(8)} ${topic.padEnd(9)} ${text}\n`;
    }
  }
  yield `\n${counted(counts.problem, 'problem')}, ${counted(counts.warning, 'warning')}.\n`;
}

export function addDoctor(program: Command): void {
  command(program, 'doctor', 'check a deployment, and say how to mend each finding').action((flags: Flags) =>
    print(report(flags)),
  );
}
