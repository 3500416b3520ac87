import { EDITORS } from '../../support/rows.ts';

export const access = {
  query: { revisions: [EDITORS] },
  mutation: { revisionRestore: [EDITORS, 'id: "$revision"'] },
  makers: {
    async revision({ editor }) {
      await editor.update('Album', 1, {});
      return (await editor.ask('{ revisions(first: 1) { nodes { id } } }')).nodes[0].id;
    },
  },
};
