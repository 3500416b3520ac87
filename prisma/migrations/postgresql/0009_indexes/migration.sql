-- CreateIndex
CREATE INDEX "Article_featured_createdAt_id_idx" ON "Article"("featured", "createdAt", "id");

-- CreateIndex
CREATE INDEX "Sku_kind_startsAt_idx" ON "Sku"("kind", "startsAt");

-- CreateIndex
CREATE INDEX "Sku_kind_endsAt_idx" ON "Sku"("kind", "endsAt");

-- CreateIndex
CREATE INDEX "Todo_ownerId_completed_createdAt_id_idx" ON "Todo"("ownerId", "completed", "createdAt", "id");
