import type { Chore } from '../../records/housekeeping.ts';

export const forgetExpiredCredentials: Chore = ({ db, now }) =>
  db.write(async (tx) => {
    const expired = { where: { expiresAt: { lte: now() } } };
    await tx.session.deleteMany(expired);
    await tx.refreshToken.deleteMany(expired);
    await tx.phoneCode.deleteMany(expired);
    await tx.mailToken.deleteMany(expired);
    await tx.attempt.deleteMany(expired);
  });
