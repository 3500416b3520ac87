import './list.css';
import type { ReactNode } from 'react';

export interface Column<Row> {
  name: string;
  /** In the place of its name. */
  heading?: ReactNode;
  /** `end` aligns it to the right, and `wide-only` leaves it out on a phone. */
  look?: string;
  cell(row: Row): ReactNode;
}

interface TableProps<Row> {
  columns: Column<Row>[];
  rows: Row[];
  isBehind?: boolean;
}

/** The last column, with a row's buttons. */
export function actionsColumn<Row>(buttons: (row: Row) => ReactNode): Column<Row> {
  return {
    name: 'Actions',
    heading: <span className="unseen">Actions</span>,
    look: 'end',
    cell: (row) => <div className="row">{buttons(row)}</div>,
  };
}

export function Table<Row extends { id: string }>({ columns, rows, isBehind }: TableProps<Row>): ReactNode {
  return (
    <table className="table" aria-busy={isBehind}>
      <thead>
        <tr>
          {columns.map(({ name, heading = name, look }) => (
            <th key={name} scope="col" className={look}>
              {heading}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map((row) => (
          <tr key={row.id}>
            {columns.map(({ name, look, cell }) => (
              <td key={name} className={look}>
                {cell(row)}
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}
