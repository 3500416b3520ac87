import { expect } from 'vitest';

// What a visitor, a member, another member, an editor and an administrator get. The first member owns the records.
export const ALL = 'yes yes yes yes yes';
export const MEMBERS = '401 yes yes yes yes';
export const EDITORS = '401 403 403 yes yes';
export const ADMINS = '401 403 403 403 yes';
export const OWNER = '401 yes absent absent absent';
export const BUYER = '401 yes absent absent yes';
export const DRAFTS = 'absent absent absent yes yes';

// For scenarios.
export const naming = (text) => expect.stringContaining(text);
export const absent = [404, '99', {}, { code: 10000002, msg: '找不到', data: null }];
export const notNumeric = [400, 'x', {}, { code: 10000001, msg: '入参错误', data: [naming('id')] }];
