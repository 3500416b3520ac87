import { encodeId } from '../../graphql/ids.ts';
import type { Viewer as OwnViewer } from '../../graphql/viewer.ts';
import type { Viewer } from './interface.ts';

/** A copy, so that changing it changes nobody's rights. */
export function viewerOf(viewer: OwnViewer): Viewer {
  if (viewer.role === 'VISITOR') return { role: viewer.role };
  const restId = String(viewer.id);
  return { role: viewer.role, id: encodeId('User', restId), restId };
}
