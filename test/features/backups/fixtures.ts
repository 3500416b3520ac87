import { ADMINS } from '../../support/rows.ts';

export const access = {
  query: { backups: [ADMINS] },
};
