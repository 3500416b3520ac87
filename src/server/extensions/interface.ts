export type Role = 'VISITOR' | 'MEMBER' | 'EDITOR' | 'ADMIN';

/** Who is calling. The ids are those of a `User`, and a visitor has none. */
export interface Viewer {
  role: Role;
  id?: string;
  restId?: string;
}
