import { Pencil, Plus, Trash2, Users } from 'lucide-react';
import type { ReactNode } from 'react';
import { graphql, PAGE_INFO, REFUSAL } from '../../api/graphql.ts';
import { write } from '../../api/requests.ts';
import { useData } from '../../api/use-data.ts';
import { keyIn, useParams } from '../../browser/place.ts';
import { Confirmation } from '../../forms/form-dialog.tsx';
import { Card } from '../../ui/card.tsx';
import { DialogButton } from '../../ui/dialog.tsx';
import { choicesOf, FilterSelect, SearchBox } from '../../ui/filters.tsx';
import { List, usePaging } from '../../ui/list.tsx';
import { Badge } from '../../ui/signals.tsx';
import { Empty } from '../../ui/states.tsx';
import { actionsColumn, type Column } from '../../ui/table.tsx';
import { OpenNotice } from '../welcome/open-notice.tsx';
import { PERSON, type Person, PersonDialog, ROLES } from './person.tsx';

const PEOPLE = graphql(
  `query People($filter: UserFilter, $after: String, $before: String) {
    list: users(filter: $filter, after: $after, before: $before) { totalCount pageInfo { ...Page } nodes { ...Person } }
  }`,
  [PERSON, PAGE_INFO],
);
const DELETE = graphql('mutation DeleteUser($id: ID!) { result: userDelete(id: $id) { userErrors { ...Refusal } } }', [
  REFUSAL,
]);

const badgeOf = ({ role }: Person): ReactNode => role && <Badge {...ROLES[role]} />;

const COLUMNS: Column<Person>[] = [
  {
    name: 'Person',
    cell: (person) => (
      <>
        <bdi>{person.name}</bdi> <span className="narrow-only">{badgeOf(person)}</span>
        <div className="faint small">{person.email ?? person.username ?? person.mobile}</div>
      </>
    ),
  },
  { name: 'Role', look: 'wide-only', cell: badgeOf },
  actionsColumn((person) => (
    <>
      <DialogButton label={`Edit ${person.name}`} icon={Pencil} isIconOnly tone="quiet">
        <PersonDialog person={person} />
      </DialogButton>
      <DialogButton label={`Delete ${person.name}`} icon={Trash2} isIconOnly tone="quiet">
        <Confirmation title={`Delete ${person.name}?`} verb="Delete" action={() => write(DELETE, { id: person.id })}>
          Their account, todos and keys go. Their orders and articles stay. It cannot be undone.
        </Confirmation>
      </DialogButton>
    </>
  )),
];

export function People(): ReactNode {
  const params = useParams();
  const filter = { search: params.search?.trim(), role: keyIn(ROLES, params.role) };
  const people = useData(PEOPLE, { filter, ...usePaging() });
  return (
    <>
      <OpenNotice />
      <Card
        title="People"
        action={
          <DialogButton label="Add a person" icon={Plus}>
            <PersonDialog />
          </DialogButton>
        }
        isFlush
      >
        <search className="filters row">
          <SearchBox label="Search by email" />
          <FilterSelect label="Role" param="role" choices={[['', 'Any role'], ...choicesOf(ROLES)]} />
        </search>
        <List
          from={people}
          noun="account"
          empty={<Empty icon={Users} title="Nobody has an account yet" />}
          isNarrowed={!!(filter.search || filter.role)}
          columns={COLUMNS}
        />
      </Card>
    </>
  );
}
