/** The server's settings that bear on accounts. */
export interface AccountPolicy {
  signUp: boolean;
  smsWebhookUrl?: string;
  /** In seconds. */
  smsTimeout: number;
  isSecured(): boolean;
  /** An open server limits attempts by login and number, but not by address, since every caller has the same. */
  rateLimits(): 'all' | 'targets' | 'none';
}
