import type { ResultOf } from 'gql.tada';
import { Pencil, Plus, Tags, Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { graphql, PAGE_INFO, REFUSAL } from '../../api/graphql.ts';
import { write } from '../../api/requests.ts';
import { useData } from '../../api/use-data.ts';
import { Confirmation, FormDialog } from '../../forms/form-dialog.tsx';
import { TextField } from '../../forms/inputs.tsx';
import { trimmed } from '../../forms/parsers.ts';
import { useForm } from '../../forms/use-form.ts';
import { tell } from '../../ui/action.tsx';
import { Card } from '../../ui/card.tsx';
import { DialogButton } from '../../ui/dialog.tsx';
import { List, usePaging } from '../../ui/list.tsx';
import { Page } from '../../ui/page.tsx';
import { Empty } from '../../ui/states.tsx';
import { actionsColumn, type Column } from '../../ui/table.tsx';

const CATEGORIES = graphql(
  `query Categories($after: String, $before: String) {
    list: categories(after: $after, before: $before) { totalCount pageInfo { ...Page } nodes { id name articles { totalCount } } }
  }`,
  [PAGE_INFO],
);
const CREATE = graphql(
  'mutation CreateCategory($name: String!) { result: categoryAddArticles(name: $name, articleIds: []) { userErrors { ...Refusal } } }',
  [REFUSAL],
);
const RENAME = graphql(
  'mutation RenameCategory($id: ID!, $name: String!) { result: categoryRename(id: $id, name: $name) { userErrors { ...Refusal } } }',
  [REFUSAL],
);
const DELETE = graphql(
  'mutation DeleteCategory($id: ID!) { result: categoryDelete(id: $id) { userErrors { ...Refusal } } }',
  [REFUSAL],
);

type Category = ResultOf<typeof CATEGORIES>['list']['nodes'][number];

function NameDialog({ category }: { category?: Category }): ReactNode {
  const form = useForm({
    saved: { name: category?.name ?? '' },
    parsers: { name: trimmed },
    async send({ name }) {
      await (category ? write(RENAME, { id: category.id, name }) : write(CREATE, { name }));
      tell(`“${name}” is among the categories.`);
    },
  });
  return (
    <FormDialog title={category ? 'Rename the category' : 'New category'} verb="Save" form={form}>
      <TextField label="Name" bind={form.field('name')} />
    </FormDialog>
  );
}

const COLUMNS: Column<Category>[] = [
  {
    name: 'Category',
    cell: ({ id, name }) => (
      <a className="title-link" href={`#/articles?category=${id}`}>
        {name}
      </a>
    ),
  },
  { name: 'Articles', look: 'end figure', cell: ({ articles }) => articles.totalCount.toLocaleString() },
  actionsColumn((category) => (
    <>
      <DialogButton label={`Rename ${category.name}`} icon={Pencil} isIconOnly tone="quiet">
        <NameDialog category={category} />
      </DialogButton>
      <DialogButton label={`Delete ${category.name}`} icon={Trash2} isIconOnly tone="quiet">
        <Confirmation
          title={`Delete “${category.name}”?`}
          verb="Delete"
          action={() => write(DELETE, { id: category.id })}
        >
          Its articles stay. It cannot be undone.
        </Confirmation>
      </DialogButton>
    </>
  )),
];

export function Categories(): ReactNode {
  const add = (
    <DialogButton label="Add a category" icon={Plus} tone="primary">
      <NameDialog />
    </DialogButton>
  );
  return (
    <Page title="Categories" back={{ label: 'Articles', path: '/articles' }} actions={add}>
      <Card isFlush>
        <List
          from={useData(CATEGORIES, usePaging())}
          noun="category"
          empty={<Empty icon={Tags} title="No categories yet" text="They group the articles on your blog." />}
          columns={COLUMNS}
        />
      </Card>
    </Page>
  );
}
