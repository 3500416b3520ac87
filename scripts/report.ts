import { OperatorError } from '../src/db/faults.ts';

/** Runs a script, and reports a fault that its user can mend without a stack. */
export async function reporting(script: () => unknown): Promise<void> {
  try {
    await script();
  } catch (error) {
    if (!(error instanceof OperatorError)) throw error;
    console.error(error.message);
    process.exitCode = 1;
  }
}
