import type { Command } from 'commander';
import { command, type Flags, settingsFrom } from './command.ts';
import { counted } from './progress.ts';

async function run(flags: Flags): Promise<void> {
  const { examine } = await import('../server/doctor/examine.ts');
  const counts = { ok: 0, warning: 0, problem: 0 };
  for await (const [topic, findings] of examine(settingsFrom(flags))) {
    for (const { verdict, text } of findings) {
      counts[verdict]++;
      console.log(`${(verdict === 'problem' ? 'PROBLEM' : verdict).padEnd(8)} ${topic.padEnd(9)} ${text}`);
    }
  }
  console.log(`\n${counted(counts.problem, 'problem')}, ${counted(counts.warning, 'warning')}.`);
  if (counts.problem > 0) process.exitCode = 1;
}

export function addDoctor(program: Command): void {
  command(program, 'doctor', 'check a deployment, and say how to mend each finding').action(run);
}
