import { EDITORS } from '../../support/rows.ts';

export const access = {
  mutation: { downloadLinkCreate: [EDITORS, 'kind: "albums"'] },
};
