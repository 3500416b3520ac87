// A purchase in one Prisma transaction, behind bare node:http. The table's trigger takes the stock.
import { hash } from 'node:crypto';
import { createServer } from 'node:http';
import { port, prisma } from './prisma.mjs';

/** @param {string} restId @param {string} apiKey */
async function purchase(restId, apiKey) {
  const { userId: buyerId } = await prisma.apiKey.findUniqueOrThrow({
    where: { hash: hash('sha256', apiKey, 'base64url') },
  });
  return prisma.$transaction(async (tx) => {
    const sku = await tx.sku.findUniqueOrThrow({ where: { restId } });
    const held = await tx.order.aggregate({
      where: { buyerId, skuId: sku.id, status: 'PLACED' },
      _sum: { quantity: true },
    });
    if (sku.remainingStock < 1 || held._sum.quantity >= sku.perBuyerLimit) throw new Error('refused');
    const data = {
      skuId: sku.id,
      buyerId,
      quantity: 1,
      unitPrice: sku.salePrice,
      status: 'PLACED',
      createdAt: new Date(),
    };
    return tx.order.create({ data, select: { id: true, status: true } });
  });
}

createServer(async ({ url, headers }, response) => {
  if (url === '/ping') return response.end();
  await purchase(url.split('/')[2], headers['x-api-key']).then(
    (data) => response.end(JSON.stringify({ code: 0, data })),
    (error) => response.writeHead(409).end(error.message),
  );
}).listen(Number(port), '127.0.0.1');
