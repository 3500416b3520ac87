import { IANAZone } from 'luxon';
import type { Context } from '../../graphql/context.ts';
import { ClientError } from '../../graphql/errors.ts';
import type { Payload } from '../../graphql/payload.ts';
import { argumentError, type UserError } from '../../graphql/user-errors.ts';
import { accountOf } from '../../graphql/viewer.ts';
import type { ReceivedFile } from '../../http/bodies/files.ts';
import { type ImportRequest, type ImportResult, OPTION_NAMES } from './service.ts';

const MAX_ERRORS = 19;

const FLAGS = new Map<string, string>(
  [...OPTION_NAMES, 'inSteps'].map((name) => [`--${name.replace(/[A-Z]/g, '-$&').toLowerCase()}`, name]),
);

/** The engine speaks of the command's flags, where this caller has options. */
function inCallersWords(text: string, { caller }: Context): string {
  return text.replace(/(?<!\S)--[a-z-]+/g, (flag) => {
    const name = FLAGS.get(flag);
    return name ? `\`${caller.inputNames?.[name] ?? name}\`` : flag;
  });
}

function argumentErrors({ services }: Context, kind: string, file: ReceivedFile, timeZone?: string): UserError[] {
  const { kinds } = services.transfers;
  return [
    !kinds.includes(kind) && argumentError('kind', `must be one of: ${kinds.join(', ')}`, 'NOT_FOUND'),
    file.isTaken && argumentError('file', 'has been stored by another field of this request'),
    timeZone !== undefined &&
      !IANAZone.isValidZone(timeZone) && {
        ...argumentError('timeZone', 'must be a time zone such as Asia/Shanghai'),
        field: ['options', 'timeZone'],
      },
  ].filter((error) => !!error);
}

/** A dry run's mistakes are its answer. Those of a real one are refusals too. */
export async function importUpload(
  context: Context,
  kind: string,
  file: ReceivedFile,
  options: ImportRequest['options'],
): Promise<Payload<ImportResult>> {
  const userErrors = argumentErrors(context, kind, file, options.timeZone);
  if (userErrors.length > 0) return { value: null, userErrors };
  const request = {
    kind,
    path: file.path,
    viewer: accountOf(context.viewer),
    options: { ...options, fileName: file.name },
  };
  const result = await context.services.transfers
    .run(request, () => context.caller.hasLeft())
    .catch((error) => {
      throw error instanceof ClientError
        ? new ClientError(error.code, inCallersWords(error.message, context), error.details)
        : error;
    });
  const notes = result.notes.map((note) => inCallersWords(note, context));
  const mistakes = result.mistakes.map((mistake) => ({
    ...mistake,
    message: inCallersWords(mistake.message, context),
  }));
  const refusals = options.dryRun ? [] : mistakes.slice(0, MAX_ERRORS).map(({ message }) => message);
  if (refusals.length > 0 && result.saved > 0) refusals.unshift(`${result.saved} records were saved before this`);
  return {
    value: { ...result, notes, mistakes },
    userErrors: refusals.map((message) => ({ code: 'INVALID', field: ['file'], message })),
  };
}
