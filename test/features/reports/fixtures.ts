import { ADMINS } from '../../support/rows.ts';

export const access = {
  query: { salesReport: [ADMINS, 'from: "2030-01-01", to: "2030-01-31"'] },
};
