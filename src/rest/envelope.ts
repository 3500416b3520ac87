import { badInput, type ErrorKind } from '../graphql/errors.ts';
import { numberedPage, type PAGE_QUERY } from './paging.ts';
import { type Family, family, integerId, type RestRequest, type Route } from './route.ts';
import {
  integer,
  list,
  nullable,
  number,
  optional,
  type RecordShape,
  record,
  type Shape,
  text,
  type ValueOf,
} from './shape.ts';

export type EnvelopeCode = [code: number, msg: string];

const BAD_INPUT: EnvelopeCode = [10000001, '入参错误'];
const BAD_TOKEN: EnvelopeCode = [10000004, '鉴权失败,Token 错误'];
const UNAVAILABLE: EnvelopeCode = [10000015, '服务暂不可用'];

export const ENVELOPE_CODES: Record<ErrorKind, EnvelopeCode> = {
  INTERNAL_SERVER_ERROR: [10000000, '服务内部错误'],
  INVALID: BAD_INPUT,
  BAD_USER_INPUT: BAD_INPUT,
  MALFORMED: BAD_INPUT,
  TOO_COMPLEX: BAD_INPUT,
  CURSOR_EXPIRED: BAD_INPUT,
  NOT_FOUND: [10000002, '找不到'],
  UNKNOWN_API_KEY: [10000003, '鉴权失败,找不到对应的 AppKey 和 AppSecret'],
  UNAUTHENTICATED: BAD_TOKEN,
  BAD_CREDENTIALS: BAD_TOKEN,
  TOKEN_EXPIRED: [10000005, '鉴权失败,Token 超时'],
  RATE_LIMITED: [10000007, '请求过多'],
  FORBIDDEN: [10000008, '没有权限'],
  TAKEN: [10000009, '已被占用'],
  STALE_VERSION: [10000010, '版本冲突'],
  IN_USE: [10000011, '正在使用'],
  TOO_LARGE: [10000012, '请求过大'],
  UNSUPPORTED_MEDIA_TYPE: [10000013, '不支持的媒体类型'],
  TOO_SLOW: [10000014, '请求超时'],
  UNAVAILABLE,
  MAYBE_SAVED: UNAVAILABLE,
  PRECONDITION_FAILED: [10000016, '前提条件不满足'],
  QUOTA_REACHED: [10000017, '超出配额'],
  SAVED: [10000018, '已保存,但无法返回结果'],
  REFUSED: [10000019, '不符合店铺规则'],
  // No route is atomic over several fields.
  ROLLED_BACK: BAD_INPUT,
  SALE_NOT_STARTED: [20020001, '秒杀尚未开始'],
  SALE_ENDED: [20020002, '秒杀已结束'],
  SOLD_OUT: [20020003, '库存不足'],
  LIMIT_REACHED: [20020004, '超出限购数量'],
  WRONG_SALE_KEY: [20020005, '秒杀密钥错误'],
  IDEMPOTENCY_KEY_REUSED: [20020006, '幂等键已被使用'],
  PRICE_CHANGED: [20020007, '价格已变动'],
  WRONG_STATE: [20020008, '状态不允许此操作'],
};

/** The Gin service's lists have another word for success than its other routes. */
export const LIST_SUCCESS = '成功';

const DEFAULT_PAGE_SIZE = 10;

const pager = record('Pager', { page: integer, page_size: integer, total_rows: integer });

export const idRecord = record('Id', { id: text });

export function pagedList<Row>(row: RecordShape<Row>): RecordShape<{ list: Row[]; pager: ValueOf<typeof pager> }> {
  return { kind: 'record', name: `${row.name}List`, fields: { list: list(row), pager } };
}

type PagedRequest = Pick<RestRequest<typeof PAGE_QUERY, never>, 'query' | 'limits'>;

export function pageVariables(request: PagedRequest): { first: number; offset: number } {
  const { first, offset } = numberedPage(request, DEFAULT_PAGE_SIZE);
  return { first, offset };
}

export function pagerOf(request: PagedRequest, totalCount: number): ValueOf<typeof pager> {
  const { page, first } = numberedPage(request, DEFAULT_PAGE_SIZE);
  return { page, page_size: first, total_rows: totalCount };
}

function envelope(name: string, data: Shape): RecordShape<{ code: number; msg: string; data: unknown }> {
  return record(name, { code: integer, msg: text, data, elapsed: optional(number) });
}

interface EnvelopeOptions extends Pick<Family, 'name' | 'routes' | 'inputNames' | 'givesWay' | 'isStrict'> {
  /** The code for a fault of the server, where a route has one of its own. */
  faultCode?(route: Route, field: string | undefined): EnvelopeCode | undefined;
}

/** A family whose bodies are `{ code, msg, data, elapsed }`. */
export function envelopeFamily({ faultCode, ...options }: EnvelopeOptions): Family {
  return family({
    ...options,
    prefixes: ['/api/v1', '/api', ''],
    queryWrites: true,
    readId(text) {
      const id = integerId(text);
      if (id === undefined) throw badInput('id must be a whole number');
      return id;
    },
    envelope: {
      shape: (data) => envelope(`${data.kind === 'record' ? data.name : ''}Envelope`, data),
      success: (data, route) => ({ code: 0, msg: route.successMessage ?? 'success', data }),
    },
    errorShape: envelope('ErrorEnvelope', nullable(list(text))),
    errorBody({ kind, causes, failedPart }, route) {
      const [code, msg] =
        (kind === 'INTERNAL_SERVER_ERROR' && faultCode?.(route, failedPart)) || ENVELOPE_CODES[kind] || BAD_INPUT;
      return { code, msg, data: kind !== 'NOT_FOUND' && causes.length > 0 ? causes : null };
    },
  });
}
