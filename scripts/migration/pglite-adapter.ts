import { type PGlite, types } from '@electric-sql/pglite';
import {
  type ColumnType,
  ColumnTypeEnum,
  type SqlDriverAdapter,
  type SqlDriverAdapterFactory,
} from '@prisma/driver-adapter-utils';

const COLUMN_TYPES: Record<number, ColumnType> = {
  [types.BOOL]: ColumnTypeEnum.Boolean,
  [types.CHAR]: ColumnTypeEnum.Character,
  [types.INT2]: ColumnTypeEnum.Int32,
  [types.INT4]: ColumnTypeEnum.Int32,
  [types.INT8]: ColumnTypeEnum.Int64,
  [types.OID]: ColumnTypeEnum.Int64,
};

const readsOnly = (): Promise<never> => Promise.reject(new Error('Comparing only reads the database'));

/** Lets the schema engine read PostgreSQL's catalogue, some of whose types Prisma's own adapter turns down. */
export function catalogueAdapter(database: PGlite): SqlDriverAdapterFactory {
  const about = { provider: 'postgres', adapterName: 'pglite' } as const;
  const adapter: SqlDriverAdapter = {
    ...about,
    async queryRaw({ sql, args }) {
      const { fields, rows } = await database.query<unknown[]>(sql, args, { rowMode: 'array' });
      const isList = (index: number): boolean => rows.some((row) => Array.isArray(row[index]));
      return {
        columnNames: fields.map(({ name }) => name),
        columnTypes: fields.map(
          ({ dataTypeID }, index) => COLUMN_TYPES[dataTypeID] ?? ColumnTypeEnum[isList(index) ? 'TextArray' : 'Text'],
        ),
        rows: rows.map((row) => row.map((value) => (typeof value === 'bigint' ? String(value) : value))),
      };
    },
    executeRaw: readsOnly,
    executeScript: readsOnly,
    startTransaction: readsOnly,
    dispose: async () => {},
  };
  return { ...about, connect: async () => adapter };
}
