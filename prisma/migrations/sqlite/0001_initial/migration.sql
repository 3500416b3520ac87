CREATE TABLE "Album" (
    "id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "restId" TEXT NOT NULL,
    "title" TEXT NOT NULL,
    "artist" TEXT NOT NULL,
    "price" BIGINT NOT NULL,
    "sortTitle" TEXT NOT NULL,
    "sortArtist" TEXT NOT NULL,
    "searchText" TEXT NOT NULL,
    "version" INTEGER NOT NULL DEFAULT 1,
    "createdAt" DATETIME NOT NULL,
    "updatedAt" DATETIME NOT NULL
);

CREATE TABLE "Todo" (
    "id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "restId" TEXT NOT NULL,
    "ownerId" INTEGER NOT NULL,
    "title" TEXT NOT NULL,
    "description" TEXT NOT NULL,
    "completed" BOOLEAN NOT NULL,
    "searchText" TEXT NOT NULL,
    "version" INTEGER NOT NULL DEFAULT 1,
    "createdAt" DATETIME NOT NULL,
    "updatedAt" DATETIME NOT NULL,
    CONSTRAINT "Todo_ownerId_fkey" FOREIGN KEY ("ownerId") REFERENCES "User" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);

CREATE TABLE "Article" (
    "id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "restId" TEXT NOT NULL,
    "title" TEXT NOT NULL,
    "permalink" TEXT NOT NULL,
    "byline" TEXT NOT NULL,
    "authorId" INTEGER,
    "state" TEXT NOT NULL,
    "featured" BOOLEAN NOT NULL,
    "views" INTEGER NOT NULL DEFAULT 0,
    "sortTitle" TEXT NOT NULL,
    "searchTitle" TEXT NOT NULL,
    "version" INTEGER NOT NULL DEFAULT 1,
    "createdAt" DATETIME NOT NULL,
    "updatedAt" DATETIME NOT NULL,
    "introduction" TEXT NOT NULL,
    "content" TEXT NOT NULL,
    "searchText" TEXT NOT NULL,
    CONSTRAINT "Article_authorId_fkey" FOREIGN KEY ("authorId") REFERENCES "User" ("id") ON DELETE SET NULL ON UPDATE CASCADE
);

CREATE TABLE "Category" (
    "id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "name" TEXT NOT NULL,
    "key" TEXT NOT NULL
);

CREATE TABLE "ArticleCategory" (
    "articleId" INTEGER NOT NULL,
    "categoryId" INTEGER NOT NULL,
    "position" INTEGER NOT NULL,

    PRIMARY KEY ("articleId", "categoryId"),
    CONSTRAINT "ArticleCategory_articleId_fkey" FOREIGN KEY ("articleId") REFERENCES "Article" ("id") ON DELETE CASCADE ON UPDATE CASCADE,
    CONSTRAINT "ArticleCategory_categoryId_fkey" FOREIGN KEY ("categoryId") REFERENCES "Category" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);

CREATE TABLE "Sku" (
    "id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "restId" TEXT NOT NULL,
    "title" TEXT NOT NULL,
    "image" TEXT,
    "listPrice" BIGINT NOT NULL,
    "salePrice" BIGINT NOT NULL,
    "initialStock" INTEGER NOT NULL,
    "remainingStock" INTEGER NOT NULL,
    "orderedStock" INTEGER NOT NULL DEFAULT 0,
    "soldBeforeImport" INTEGER NOT NULL DEFAULT 0,
    "startsAt" DATETIME,
    "endsAt" DATETIME,
    "saleKey" TEXT NOT NULL,
    "perBuyerLimit" INTEGER NOT NULL,
    "searchText" TEXT NOT NULL,
    "version" INTEGER NOT NULL DEFAULT 1,
    "createdAt" DATETIME NOT NULL,
    "updatedAt" DATETIME NOT NULL,
    CONSTRAINT "Sku_stock_adds_up" CHECK (
        "remainingStock" >= 0 AND "orderedStock" >= 0 AND "soldBeforeImport" >= 0
        AND "initialStock" = "remainingStock" + "orderedStock" + "soldBeforeImport"
    )
);

CREATE TABLE "Order" (
    "id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "skuId" INTEGER NOT NULL,
    "buyerId" INTEGER,
    "quantity" INTEGER NOT NULL CHECK ("quantity" > 0),
    "unitPrice" BIGINT NOT NULL,
    "status" TEXT NOT NULL,
    "idempotencyKey" TEXT,
    "createdAt" DATETIME NOT NULL,
    CONSTRAINT "Order_skuId_fkey" FOREIGN KEY ("skuId") REFERENCES "Sku" ("id") ON DELETE RESTRICT ON UPDATE CASCADE,
    CONSTRAINT "Order_buyerId_fkey" FOREIGN KEY ("buyerId") REFERENCES "User" ("id") ON DELETE SET NULL ON UPDATE CASCADE
);

CREATE TABLE "User" (
    "id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "name" TEXT NOT NULL,
    "email" TEXT,
    "mobile" TEXT,
    "username" TEXT,
    "passwordHash" TEXT,
    "role" TEXT NOT NULL,
    "age" INTEGER,
    "birthday" TEXT,
    "createdAt" DATETIME NOT NULL
);

CREATE TABLE "Session" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "userId" INTEGER NOT NULL,
    "expiresAt" DATETIME NOT NULL,
    CONSTRAINT "Session_userId_fkey" FOREIGN KEY ("userId") REFERENCES "User" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);

CREATE TABLE "RefreshToken" (
    "hash" TEXT NOT NULL PRIMARY KEY,
    "sessionId" TEXT NOT NULL,
    "used" BOOLEAN NOT NULL,
    "expiresAt" DATETIME NOT NULL,
    CONSTRAINT "RefreshToken_sessionId_fkey" FOREIGN KEY ("sessionId") REFERENCES "Session" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);

CREATE TABLE "ApiKey" (
    "id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "userId" INTEGER NOT NULL,
    "name" TEXT NOT NULL,
    "prefix" TEXT NOT NULL,
    "hash" TEXT NOT NULL,
    "createdAt" DATETIME NOT NULL,
    CONSTRAINT "ApiKey_userId_fkey" FOREIGN KEY ("userId") REFERENCES "User" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);

CREATE TABLE "PhoneCode" (
    "mobile" TEXT NOT NULL PRIMARY KEY,
    "hash" TEXT NOT NULL,
    "wrongTries" INTEGER NOT NULL,
    "expiresAt" DATETIME NOT NULL
);

CREATE TABLE "Attempt" (
    "key" TEXT NOT NULL PRIMARY KEY,
    "points" INTEGER NOT NULL,
    "expiresAt" DATETIME NOT NULL
);

CREATE TABLE "Upload" (
    "id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "restId" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "type" TEXT NOT NULL,
    "size" BIGINT NOT NULL,
    "createdAt" DATETIME NOT NULL
);

CREATE TABLE "Change" (
    "id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "subject" TEXT NOT NULL,
    "restId" TEXT NOT NULL,
    "before" TEXT,
    "after" TEXT,
    "createdAt" DATETIME NOT NULL
);

CREATE TABLE "Counter" (
    "name" TEXT NOT NULL PRIMARY KEY,
    "value" BIGINT NOT NULL
);
CREATE UNIQUE INDEX "Album_restId_key" ON "Album"("restId");
CREATE INDEX "Album_createdAt_id_idx" ON "Album"("createdAt", "id");
CREATE INDEX "Album_sortTitle_id_idx" ON "Album"("sortTitle", "id");
CREATE INDEX "Album_price_id_idx" ON "Album"("price", "id");
CREATE INDEX "Album_sortArtist_idx" ON "Album"("sortArtist");
CREATE UNIQUE INDEX "Todo_restId_key" ON "Todo"("restId");
CREATE INDEX "Todo_ownerId_createdAt_id_idx" ON "Todo"("ownerId", "createdAt", "id");
CREATE UNIQUE INDEX "Article_restId_key" ON "Article"("restId");
CREATE UNIQUE INDEX "Article_permalink_key" ON "Article"("permalink");
CREATE INDEX "Article_createdAt_id_idx" ON "Article"("createdAt", "id");
CREATE INDEX "Article_sortTitle_id_idx" ON "Article"("sortTitle", "id");
CREATE INDEX "Article_views_id_idx" ON "Article"("views", "id");
CREATE INDEX "Article_authorId_idx" ON "Article"("authorId");
CREATE UNIQUE INDEX "Category_key_key" ON "Category"("key");
CREATE INDEX "ArticleCategory_categoryId_articleId_idx" ON "ArticleCategory"("categoryId", "articleId");
CREATE UNIQUE INDEX "Sku_restId_key" ON "Sku"("restId");
CREATE INDEX "Sku_createdAt_id_idx" ON "Sku"("createdAt", "id");
CREATE INDEX "Sku_salePrice_id_idx" ON "Sku"("salePrice", "id");
CREATE INDEX "Sku_title_idx" ON "Sku"("title");
CREATE INDEX "Order_buyerId_skuId_idx" ON "Order"("buyerId", "skuId");
CREATE INDEX "Order_skuId_id_idx" ON "Order"("skuId", "id");
CREATE UNIQUE INDEX "Order_buyerId_idempotencyKey_key" ON "Order"("buyerId", "idempotencyKey");
CREATE UNIQUE INDEX "User_email_key" ON "User"("email");
CREATE UNIQUE INDEX "User_mobile_key" ON "User"("mobile");
CREATE UNIQUE INDEX "User_username_key" ON "User"("username");
CREATE INDEX "User_role_idx" ON "User"("role");
CREATE INDEX "Session_userId_idx" ON "Session"("userId");
CREATE INDEX "Session_expiresAt_idx" ON "Session"("expiresAt");
CREATE INDEX "RefreshToken_sessionId_idx" ON "RefreshToken"("sessionId");
CREATE INDEX "RefreshToken_expiresAt_idx" ON "RefreshToken"("expiresAt");
CREATE UNIQUE INDEX "ApiKey_hash_key" ON "ApiKey"("hash");
CREATE INDEX "ApiKey_userId_idx" ON "ApiKey"("userId");
CREATE INDEX "Attempt_expiresAt_idx" ON "Attempt"("expiresAt");
CREATE UNIQUE INDEX "Upload_restId_key" ON "Upload"("restId");

INSERT INTO "User" ("id", "name", "role", "createdAt") VALUES (0, 'Local owner', 'ADMIN', '1970-01-01T00:00:00.000+00:00');

INSERT INTO "Counter" ("name", "value") VALUES
    ('revision', 0), ('changesPruned', 0),
    ('restId:Album', 0), ('restId:Article', 0), ('restId:Sku', 0), ('restId:Todo', 0),
    ('rows:Album', 0), ('rows:Sku', 0), ('rows:Article:DRAFT', 0), ('rows:Article:PUBLISHED', 0);

-- Stock follows the placed orders, whoever writes them.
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

-- Row counts, so that an unfiltered totalCount reads one row.
CREATE TRIGGER "Album_insert_count" AFTER INSERT ON "Album" BEGIN
    UPDATE "Counter" SET "value" = "value" + 1 WHERE "name" = 'rows:Album';
END;
CREATE TRIGGER "Album_delete_count" AFTER DELETE ON "Album" BEGIN
    UPDATE "Counter" SET "value" = "value" - 1 WHERE "name" = 'rows:Album';
END;
CREATE TRIGGER "Sku_insert_count" AFTER INSERT ON "Sku" BEGIN
    UPDATE "Counter" SET "value" = "value" + 1 WHERE "name" = 'rows:Sku';
END;
CREATE TRIGGER "Sku_delete_count" AFTER DELETE ON "Sku" BEGIN
    UPDATE "Counter" SET "value" = "value" - 1 WHERE "name" = 'rows:Sku';
END;
CREATE TRIGGER "Article_insert_count" AFTER INSERT ON "Article" BEGIN
    UPDATE "Counter" SET "value" = "value" + 1 WHERE "name" = 'rows:Article:' || NEW."state";
END;
CREATE TRIGGER "Article_update_count" AFTER UPDATE OF "state" ON "Article" BEGIN
    UPDATE "Counter" SET "value" = "value" - 1 WHERE "name" = 'rows:Article:' || OLD."state";
    UPDATE "Counter" SET "value" = "value" + 1 WHERE "name" = 'rows:Article:' || NEW."state";
END;
CREATE TRIGGER "Article_delete_count" AFTER DELETE ON "Article" BEGIN
    UPDATE "Counter" SET "value" = "value" - 1 WHERE "name" = 'rows:Article:' || OLD."state";
END;

-- Trigram indexes narrow a search. The text is already folded, so they need not fold it again.
CREATE VIRTUAL TABLE "AlbumSearch" USING fts5(
    "searchText", content='Album', content_rowid='id', tokenize='trigram case_sensitive 1', detail=none, columnsize=0
);
CREATE TRIGGER "Album_insert_search" AFTER INSERT ON "Album" BEGIN
    INSERT INTO "AlbumSearch" (rowid, "searchText") VALUES (NEW."id", NEW."searchText");
END;
CREATE TRIGGER "Album_update_search" AFTER UPDATE OF "searchText" ON "Album" WHEN OLD."searchText" <> NEW."searchText" BEGIN
    INSERT INTO "AlbumSearch" ("AlbumSearch", rowid, "searchText") VALUES ('delete', OLD."id", OLD."searchText");
    INSERT INTO "AlbumSearch" (rowid, "searchText") VALUES (NEW."id", NEW."searchText");
END;
CREATE TRIGGER "Album_delete_search" AFTER DELETE ON "Album" BEGIN
    INSERT INTO "AlbumSearch" ("AlbumSearch", rowid, "searchText") VALUES ('delete', OLD."id", OLD."searchText");
END;

CREATE VIRTUAL TABLE "ArticleSearch" USING fts5(
    "searchText", content='Article', content_rowid='id', tokenize='trigram case_sensitive 1', detail=none, columnsize=0
);
CREATE TRIGGER "Article_insert_search" AFTER INSERT ON "Article" BEGIN
    INSERT INTO "ArticleSearch" (rowid, "searchText") VALUES (NEW."id", NEW."searchText");
END;
CREATE TRIGGER "Article_update_search" AFTER UPDATE OF "searchText" ON "Article" WHEN OLD."searchText" <> NEW."searchText" BEGIN
    INSERT INTO "ArticleSearch" ("ArticleSearch", rowid, "searchText") VALUES ('delete', OLD."id", OLD."searchText");
    INSERT INTO "ArticleSearch" (rowid, "searchText") VALUES (NEW."id", NEW."searchText");
END;
CREATE TRIGGER "Article_delete_search" AFTER DELETE ON "Article" BEGIN
    INSERT INTO "ArticleSearch" ("ArticleSearch", rowid, "searchText") VALUES ('delete', OLD."id", OLD."searchText");
END;

CREATE VIRTUAL TABLE "SkuSearch" USING fts5(
    "searchText", content='Sku', content_rowid='id', tokenize='trigram case_sensitive 1', detail=none, columnsize=0
);
CREATE TRIGGER "Sku_insert_search" AFTER INSERT ON "Sku" BEGIN
    INSERT INTO "SkuSearch" (rowid, "searchText") VALUES (NEW."id", NEW."searchText");
END;
CREATE TRIGGER "Sku_update_search" AFTER UPDATE OF "searchText" ON "Sku" WHEN OLD."searchText" <> NEW."searchText" BEGIN
    INSERT INTO "SkuSearch" ("SkuSearch", rowid, "searchText") VALUES ('delete', OLD."id", OLD."searchText");
    INSERT INTO "SkuSearch" (rowid, "searchText") VALUES (NEW."id", NEW."searchText");
END;
CREATE TRIGGER "Sku_delete_search" AFTER DELETE ON "Sku" BEGIN
    INSERT INTO "SkuSearch" ("SkuSearch", rowid, "searchText") VALUES ('delete', OLD."id", OLD."searchText");
END;

CREATE VIRTUAL TABLE "TodoSearch" USING fts5(
    "searchText", content='Todo', content_rowid='id', tokenize='trigram case_sensitive 1', detail=none, columnsize=0
);
CREATE TRIGGER "Todo_insert_search" AFTER INSERT ON "Todo" BEGIN
    INSERT INTO "TodoSearch" (rowid, "searchText") VALUES (NEW."id", NEW."searchText");
END;
CREATE TRIGGER "Todo_update_search" AFTER UPDATE OF "searchText" ON "Todo" WHEN OLD."searchText" <> NEW."searchText" BEGIN
    INSERT INTO "TodoSearch" ("TodoSearch", rowid, "searchText") VALUES ('delete', OLD."id", OLD."searchText");
    INSERT INTO "TodoSearch" (rowid, "searchText") VALUES (NEW."id", NEW."searchText");
END;
CREATE TRIGGER "Todo_delete_search" AFTER DELETE ON "Todo" BEGIN
    INSERT INTO "TodoSearch" ("TodoSearch", rowid, "searchText") VALUES ('delete', OLD."id", OLD."searchText");
END;
