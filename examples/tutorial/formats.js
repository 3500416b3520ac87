import { route } from './route.js';

const hey = () => ({ message: 'hey', status: 200 });

/** In proto2, a repeated field is not packed. */
const PROTO = 'syntax = "proto2"; message Test { required string label = 1; repeated int64 reps = 3; }';

export const formats = [
  route('/someJSON', hey, { format: 'json' }),
  route('/someXML', hey, { format: 'xml' }),
  route('/someYAML', hey, { format: 'yaml' }),
  route('/moreJSON', () => ({ user: 'Lena', Message: 'hey', Number: 123 })),
  // A message of its own. `format: 'protobuf'` would send a google.protobuf.Value.
  route('/someProtoBuf', async () => {
    const { default: protobuf } = await import('protobufjs');
    const bytes = protobuf
      .parse(PROTO)
      .root.lookupType('Test')
      .encode({ label: 'test', reps: [1, 2] })
      .finish();
    return new Response(new Uint8Array(bytes), { headers: { 'content-type': 'application/x-protobuf' } });
  }),
  // Any route that gives data takes ?callback=.
  route('/JSONP', () => ({ foo: 'bar' })),
  route('/jsonp', () => ({ title: '标题-jsonp', desc: '说明-jsonp', content: '内容-jsonp' })),
];
