ALTER TABLE "Sku" ADD INDEX "Sku_kind_startsAt_idx" ("kind", "startsAt"),
    ADD INDEX "Sku_kind_endsAt_idx" ("kind", "endsAt");
ALTER TABLE "Todo" ADD INDEX "Todo_ownerId_completed_createdAt_id_idx" ("ownerId", "completed", "createdAt", "id");
ALTER TABLE "Article" ADD INDEX "Article_featured_createdAt_id_idx" ("featured", "createdAt", "id");
