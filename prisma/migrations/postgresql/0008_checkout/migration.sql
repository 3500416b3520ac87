-- CreateEnum
CREATE TYPE "CheckoutState" AS ENUM ('PENDING', 'PAID', 'SHIPPED', 'CANCELLED', 'EXPIRED', 'REFUNDED');

-- CreateEnum
CREATE TYPE "PaymentMethod" AS ENUM ('MANUAL', 'CARD');

-- CreateEnum
CREATE TYPE "TokenPurpose" AS ENUM ('RESET', 'VERIFY');

-- AlterEnum
ALTER TYPE "ChangeSubject" ADD VALUE 'CHECKOUT';

-- DropIndex
DROP INDEX "Timer_dueAt_idx";

-- AlterTable
ALTER TABLE "Order" ADD COLUMN     "checkoutId" INTEGER,
ADD COLUMN     "payBy" TIMESTAMP(3);

-- AlterTable
ALTER TABLE "Sku" ADD COLUMN     "payWithin" INTEGER;

-- AlterTable
ALTER TABLE "User" ADD COLUMN     "verifiedEmail" TEXT;

-- CreateTable
CREATE TABLE "Checkout" (
    "id" SERIAL NOT NULL,
    "buyerId" INTEGER,
    "state" "CheckoutState" NOT NULL,
    "method" "PaymentMethod" NOT NULL,
    "currency" TEXT NOT NULL,
    "shipping" BIGINT NOT NULL,
    "total" BIGINT NOT NULL,
    "refunded" BIGINT NOT NULL DEFAULT 0,
    "createdAt" TIMESTAMP(3) NOT NULL,
    "expiresAt" TIMESTAMP(3) NOT NULL,
    "paidAt" TIMESTAMP(3),
    "isCancelling" BOOLEAN NOT NULL DEFAULT false,
    "sessionId" TEXT,
    "paymentUrl" TEXT,
    "paymentError" TEXT,
    "returnUrl" TEXT,
    "trackingNumber" TEXT,
    "idempotencyKey" TEXT,
    "request" TEXT,
    "address" TEXT,

    CONSTRAINT "Checkout_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Shop" (
    "id" INTEGER NOT NULL,
    "name" TEXT NOT NULL,
    "currency" TEXT NOT NULL,
    "shipping" TEXT NOT NULL,
    "paymentInstructions" TEXT NOT NULL,

    CONSTRAINT "Shop_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Webhook" (
    "id" SERIAL NOT NULL,
    "url" TEXT NOT NULL,
    "subjects" TEXT NOT NULL,
    "secret" TEXT NOT NULL,
    "enabled" BOOLEAN NOT NULL,
    "place" BIGINT NOT NULL,
    "failures" INTEGER NOT NULL DEFAULT 0,
    "lastError" TEXT,
    "lastSuccessAt" TIMESTAMP(3),
    "createdAt" TIMESTAMP(3) NOT NULL,

    CONSTRAINT "Webhook_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "MailToken" (
    "hash" TEXT NOT NULL,
    "userId" INTEGER NOT NULL,
    "purpose" "TokenPurpose" NOT NULL,
    "email" TEXT NOT NULL,
    "expiresAt" TIMESTAMP(3) NOT NULL,

    CONSTRAINT "MailToken_pkey" PRIMARY KEY ("hash")
);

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
CREATE INDEX "Order_checkoutId_idx" ON "Order"("checkoutId");

-- CreateIndex
CREATE INDEX "Timer_kind_dueAt_idx" ON "Timer"("kind", "dueAt");

-- AddForeignKey
ALTER TABLE "Order" ADD CONSTRAINT "Order_checkoutId_fkey" FOREIGN KEY ("checkoutId") REFERENCES "Checkout"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Checkout" ADD CONSTRAINT "Checkout_buyerId_fkey" FOREIGN KEY ("buyerId") REFERENCES "User"("id") ON DELETE SET NULL ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "MailToken" ADD CONSTRAINT "MailToken_userId_fkey" FOREIGN KEY ("userId") REFERENCES "User"("id") ON DELETE CASCADE ON UPDATE CASCADE;
