import type { Transporter } from 'nodemailer';
import type { Logger } from 'pino';
import { messageOf, Unavailable } from '../../db/faults.ts';

/** Plain text, so that nothing that a user wrote can be markup. */
export interface Letter {
  to: string[];
  subject: string;
  text: string;
  /** For the log, where the text's line breaks would run into it. */
  link?: string;
}

export interface MailSettings {
  smtpUrl?: string;
  mailFrom?: string;
  /** In seconds. */
  callTimeout: number;
}

/** The mail server will never take this letter. */
export class Undeliverable extends Error {}

/** `orders@shop.example`, or `The Shop <orders@shop.example>`. */
export function senderIn(text: string): { name?: string; address: string } | undefined {
  const [, name, address] = /^(?:"?(.*?)"?\s*<(?=.*>$))?([^\s<>@,]+@[^\s<>@,]+)>?$/.exec(text) ?? [];
  return address ? { name: name || undefined, address } : undefined;
}

/** Sends over SMTP. Without that, an open server logs each letter. */
export class Mailer {
  readonly sender: ReturnType<typeof senderIn>;
  private transport: Promise<Transporter> | undefined;

  constructor(
    private readonly settings: MailSettings,
    private readonly log: Logger,
    private readonly isSecured: () => boolean,
  ) {
    this.sender = senderIn(settings.mailFrom ?? '');
  }

  /** A secured server's log must hold no link that opens an account. */
  get isSetUp(): boolean {
    return this.settings.smtpUrl !== undefined || !this.isSecured();
  }

  async send({ to, subject, text, link }: Letter, shopName: string): Promise<void> {
    const { sender } = this;
    if (!this.settings.smtpUrl || !sender) {
      const names = to.join(', ') || 'the owner';
      return this.log.warn(
        { to, subject, text },
        `Not sent, without GIMLET_SMTP_URL. To ${names}: ${subject} ${link ?? ''}`.trim(),
      );
    }
    this.transport ??= this.connect();
    try {
      await (await this.transport).sendMail({
        from: { name: sender.name ?? shopName, address: sender.address },
        // As objects, so that no address is read as a list.
        to: to.map((address) => ({ name: '', address })),
        subject,
        text,
        // RFC 3834: no holiday notice should answer it.
        headers: { 'Auto-Submitted': 'auto-generated' },
      });
    } catch (error) {
      const { responseCode, command } = Object(error);
      // A refused login or sender is the set-up's fault, and the letter waits for the cure.
      if (responseCode >= 500 && ['RCPT TO', 'DATA'].includes(command)) throw new Undeliverable(messageOf(error));
      throw new Unavailable(`The mail server did not take a letter (GIMLET_SMTP_URL): ${messageOf(error)}`);
    }
  }

  /** Signs in to the mail server, and sends nothing. */
  async verify(): Promise<void> {
    await (await this.connect()).verify();
  }

  private async connect(): Promise<Transporter> {
    const { createTransport } = await import('nodemailer');
    const wait = Math.ceil(this.settings.callTimeout * 1000);
    const timeouts = { dnsTimeout: wait, connectionTimeout: wait, greetingTimeout: wait, socketTimeout: wait };
    return createTransport({ url: this.settings.smtpUrl, ...timeouts });
  }
}
