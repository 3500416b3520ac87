import { ALL } from '../../support/rows.ts';

export const access = {
  query: {
    artist: [ALL, 'id: "John Coltrane"'],
    artists: [ALL],
    genre: [ALL, 'id: "Jazz"'],
    genres: [ALL],
  },
};
