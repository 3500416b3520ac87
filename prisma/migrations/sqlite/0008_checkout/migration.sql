DROP TRIGGER "Order_insert_stock";
DROP TRIGGER "Order_update_stock";
DROP TRIGGER "Order_delete_stock";

-- DropIndex
DROP INDEX "Timer_dueAt_idx";

-- AlterTable
ALTER TABLE "Sku" ADD COLUMN "payWithin" INTEGER;

-- AlterTable
ALTER TABLE "User" ADD COLUMN "verifiedEmail" TEXT;

-- CreateTable
CREATE TABLE "Checkout" (
    "id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "buyerId" INTEGER,
    "state" TEXT NOT NULL,
    "method" TEXT NOT NULL,
    "currency" TEXT NOT NULL,
    "shipping" BIGINT NOT NULL,
    "total" BIGINT NOT NULL,
    "refunded" BIGINT NOT NULL DEFAULT 0,
    "createdAt" DATETIME NOT NULL,
    "expiresAt" DATETIME NOT NULL,
    "paidAt" DATETIME,
    "isCancelling" BOOLEAN NOT NULL DEFAULT false,
    "sessionId" TEXT,
    "paymentUrl" TEXT,
    "paymentError" TEXT,
    "returnUrl" TEXT,
    "trackingNumber" TEXT,
    "idempotencyKey" TEXT,
    "request" TEXT,
    "address" TEXT,
    CONSTRAINT "Checkout_buyerId_fkey" FOREIGN KEY ("buyerId") REFERENCES "User" ("id") ON DELETE SET NULL ON UPDATE CASCADE
);

-- CreateTable
CREATE TABLE "Shop" (
    "id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "name" TEXT NOT NULL,
    "currency" TEXT NOT NULL,
    "shipping" TEXT NOT NULL,
    "paymentInstructions" TEXT NOT NULL
);

-- CreateTable
CREATE TABLE "Webhook" (
    "id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "url" TEXT NOT NULL,
    "subjects" TEXT NOT NULL,
    "secret" TEXT NOT NULL,
    "enabled" BOOLEAN NOT NULL,
    "place" BIGINT NOT NULL,
    "failures" INTEGER NOT NULL DEFAULT 0,
    "lastError" TEXT,
    "lastSuccessAt" DATETIME,
    "createdAt" DATETIME NOT NULL
);

-- CreateTable
CREATE TABLE "MailToken" (
    "hash" TEXT NOT NULL PRIMARY KEY,
    "userId" INTEGER NOT NULL,
    "purpose" TEXT NOT NULL,
    "email" TEXT NOT NULL,
    "expiresAt" DATETIME NOT NULL,
    CONSTRAINT "MailToken_userId_fkey" FOREIGN KEY ("userId") REFERENCES "User" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);

-- RedefineTables
PRAGMA defer_foreign_keys=ON;
PRAGMA foreign_keys=OFF;
CREATE TABLE "new_Order" (
    "id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "skuId" INTEGER NOT NULL,
    "buyerId" INTEGER,
    "quantity" INTEGER NOT NULL,
    "unitPrice" BIGINT NOT NULL,
    "status" TEXT NOT NULL,
    "idempotencyKey" TEXT,
    "createdAt" DATETIME NOT NULL,
    "payBy" DATETIME,
    "checkoutId" INTEGER,
    CONSTRAINT "Order_checkoutId_fkey" FOREIGN KEY ("checkoutId") REFERENCES "Checkout" ("id") ON DELETE RESTRICT ON UPDATE CASCADE,
    CONSTRAINT "Order_skuId_fkey" FOREIGN KEY ("skuId") REFERENCES "Sku" ("id") ON DELETE RESTRICT ON UPDATE CASCADE,
    CONSTRAINT "Order_buyerId_fkey" FOREIGN KEY ("buyerId") REFERENCES "User" ("id") ON DELETE SET NULL ON UPDATE CASCADE,
    CHECK ("quantity" > 0)
);
INSERT INTO sqlite_sequence (name, seq) SELECT 'new_Order', seq FROM sqlite_sequence WHERE name = 'Order';
INSERT INTO "new_Order" ("buyerId", "createdAt", "id", "idempotencyKey", "quantity", "skuId", "status", "unitPrice") SELECT "buyerId", "createdAt", "id", "idempotencyKey", "quantity", "skuId", "status", "unitPrice" FROM "Order";
DROP TABLE "Order";
ALTER TABLE "new_Order" RENAME TO "Order";
CREATE INDEX "Order_buyerId_skuId_idx" ON "Order"("buyerId", "skuId");
CREATE INDEX "Order_skuId_id_idx" ON "Order"("skuId", "id");
CREATE INDEX "Order_checkoutId_idx" ON "Order"("checkoutId");
CREATE UNIQUE INDEX "Order_buyerId_idempotencyKey_key" ON "Order"("buyerId", "idempotencyKey");
PRAGMA foreign_keys=ON;
PRAGMA defer_foreign_keys=OFF;

-- CreateIndex
CREATE INDEX "Checkout_buyerId_state_idx" ON "Checkout"("buyerId", "state");

-- CreateIndex
CREATE INDEX "Checkout_state_id_idx" ON "Checkout"("state", "id");

-- CreateIndex
CREATE INDEX "Checkout_paidAt_id_idx" ON "Checkout"("paidAt", "id");

-- CreateIndex
CREATE UNIQUE INDEX "Checkout_buyerId_idempotencyKey_key" ON "Checkout"("buyerId", "idempotencyKey");

-- CreateIndex
CREATE INDEX "MailToken_userId_idx" ON "MailToken"("userId");

-- CreateIndex
CREATE INDEX "Timer_kind_dueAt_idx" ON "Timer"("kind", "dueAt");

CREATE TRIGGER "Order_insert_stock" AFTER INSERT ON "Order" BEGIN
    UPDATE "Sku" SET "remainingStock" = "remainingStock" - NEW."quantity", "orderedStock" = "orderedStock" + NEW."quantity"
    WHERE "id" = NEW."skuId" AND NEW."status" = 'PLACED';
END;
CREATE TRIGGER "Order_update_stock" AFTER UPDATE OF "status", "quantity", "skuId" ON "Order" BEGIN
    UPDATE "Sku" SET "remainingStock" = "remainingStock" + OLD."quantity", "orderedStock" = "orderedStock" - OLD."quantity"
    WHERE "id" = OLD."skuId" AND OLD."status" = 'PLACED';
    UPDATE "Sku" SET "remainingStock" = "remainingStock" - NEW."quantity", "orderedStock" = "orderedStock" + NEW."quantity"
    WHERE "id" = NEW."skuId" AND NEW."status" = 'PLACED';
END;
CREATE TRIGGER "Order_delete_stock" AFTER DELETE ON "Order" BEGIN
    UPDATE "Sku" SET "remainingStock" = "remainingStock" + OLD."quantity", "orderedStock" = "orderedStock" - OLD."quantity"
    WHERE "id" = OLD."skuId" AND OLD."status" = 'PLACED';
END;
