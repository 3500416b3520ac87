-- Sort columns use the "C" collation, so that text sorts bytewise, as it does on SQLite.

CREATE TYPE "ArticleState" AS ENUM ('DRAFT', 'PUBLISHED');

CREATE TYPE "OrderStatus" AS ENUM ('PLACED', 'CANCELLED');

CREATE TYPE "Role" AS ENUM ('MEMBER', 'EDITOR', 'ADMIN');

CREATE TYPE "ChangeSubject" AS ENUM ('ALBUM', 'ARTICLE', 'SKU', 'TODO', 'ORDER');

CREATE TABLE "Album" (
    "id" SERIAL NOT NULL,
    "restId" TEXT COLLATE "C" NOT NULL,
    "title" TEXT NOT NULL,
    "artist" TEXT NOT NULL,
    "price" BIGINT NOT NULL,
    "sortTitle" TEXT COLLATE "C" NOT NULL,
    "sortArtist" TEXT COLLATE "C" NOT NULL,
    "searchText" TEXT NOT NULL,
    "version" INTEGER NOT NULL DEFAULT 1,
    "createdAt" TIMESTAMP(3) NOT NULL,
    "updatedAt" TIMESTAMP(3) NOT NULL,

    CONSTRAINT "Album_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "Todo" (
    "id" SERIAL NOT NULL,
    "restId" TEXT COLLATE "C" NOT NULL,
    "ownerId" INTEGER NOT NULL,
    "title" TEXT NOT NULL,
    "description" TEXT NOT NULL,
    "completed" BOOLEAN NOT NULL,
    "searchText" TEXT NOT NULL,
    "version" INTEGER NOT NULL DEFAULT 1,
    "createdAt" TIMESTAMP(3) NOT NULL,
    "updatedAt" TIMESTAMP(3) NOT NULL,

    CONSTRAINT "Todo_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "Article" (
    "id" SERIAL NOT NULL,
    "restId" TEXT COLLATE "C" NOT NULL,
    "title" TEXT NOT NULL,
    "permalink" TEXT NOT NULL,
    "byline" TEXT NOT NULL,
    "authorId" INTEGER,
    "state" "ArticleState" NOT NULL,
    "featured" BOOLEAN NOT NULL,
    "views" INTEGER NOT NULL DEFAULT 0,
    "sortTitle" TEXT COLLATE "C" NOT NULL,
    "searchTitle" TEXT NOT NULL,
    "version" INTEGER NOT NULL DEFAULT 1,
    "createdAt" TIMESTAMP(3) NOT NULL,
    "updatedAt" TIMESTAMP(3) NOT NULL,
    "introduction" TEXT NOT NULL,
    "content" TEXT NOT NULL,
    "searchText" TEXT NOT NULL,

    CONSTRAINT "Article_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "Category" (
    "id" SERIAL NOT NULL,
    "name" TEXT NOT NULL,
    "key" TEXT NOT NULL,

    CONSTRAINT "Category_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "ArticleCategory" (
    "articleId" INTEGER NOT NULL,
    "categoryId" INTEGER NOT NULL,
    "position" INTEGER NOT NULL,

    CONSTRAINT "ArticleCategory_pkey" PRIMARY KEY ("articleId","categoryId")
);

CREATE TABLE "Sku" (
    "id" SERIAL NOT NULL,
    "restId" TEXT COLLATE "C" NOT NULL,
    "title" TEXT NOT NULL,
    "image" TEXT,
    "listPrice" BIGINT NOT NULL,
    "salePrice" BIGINT NOT NULL,
    "initialStock" INTEGER NOT NULL,
    "remainingStock" INTEGER NOT NULL,
    "orderedStock" INTEGER NOT NULL DEFAULT 0,
    "soldBeforeImport" INTEGER NOT NULL DEFAULT 0,
    "startsAt" TIMESTAMP(3),
    "endsAt" TIMESTAMP(3),
    "saleKey" TEXT NOT NULL,
    "perBuyerLimit" INTEGER NOT NULL,
    "searchText" TEXT NOT NULL,
    "version" INTEGER NOT NULL DEFAULT 1,
    "createdAt" TIMESTAMP(3) NOT NULL,
    "updatedAt" TIMESTAMP(3) NOT NULL,

    CONSTRAINT "Sku_stock_adds_up" CHECK (
        "remainingStock" >= 0 AND "orderedStock" >= 0 AND "soldBeforeImport" >= 0
        AND "initialStock" = "remainingStock" + "orderedStock" + "soldBeforeImport"
    ),
    CONSTRAINT "Sku_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "Order" (
    "id" SERIAL NOT NULL,
    "skuId" INTEGER NOT NULL,
    "buyerId" INTEGER,
    "quantity" INTEGER NOT NULL CHECK ("quantity" > 0),
    "unitPrice" BIGINT NOT NULL,
    "status" "OrderStatus" NOT NULL,
    "idempotencyKey" TEXT,
    "createdAt" TIMESTAMP(3) NOT NULL,

    CONSTRAINT "Order_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "User" (
    "id" SERIAL NOT NULL,
    "name" TEXT NOT NULL,
    "email" TEXT,
    "mobile" TEXT,
    "username" TEXT,
    "passwordHash" TEXT,
    "role" "Role" NOT NULL,
    "age" INTEGER,
    "birthday" TEXT,
    "createdAt" TIMESTAMP(3) NOT NULL,

    CONSTRAINT "User_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "Session" (
    "id" TEXT NOT NULL,
    "userId" INTEGER NOT NULL,
    "expiresAt" TIMESTAMP(3) NOT NULL,

    CONSTRAINT "Session_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "RefreshToken" (
    "hash" TEXT NOT NULL,
    "sessionId" TEXT NOT NULL,
    "used" BOOLEAN NOT NULL,
    "expiresAt" TIMESTAMP(3) NOT NULL,

    CONSTRAINT "RefreshToken_pkey" PRIMARY KEY ("hash")
);

CREATE TABLE "ApiKey" (
    "id" SERIAL NOT NULL,
    "userId" INTEGER NOT NULL,
    "name" TEXT NOT NULL,
    "prefix" TEXT NOT NULL,
    "hash" TEXT NOT NULL,
    "createdAt" TIMESTAMP(3) NOT NULL,

    CONSTRAINT "ApiKey_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "PhoneCode" (
    "mobile" TEXT NOT NULL,
    "hash" TEXT NOT NULL,
    "wrongTries" INTEGER NOT NULL,
    "expiresAt" TIMESTAMP(3) NOT NULL,

    CONSTRAINT "PhoneCode_pkey" PRIMARY KEY ("mobile")
);

CREATE TABLE "Attempt" (
    "key" TEXT NOT NULL,
    "points" INTEGER NOT NULL,
    "expiresAt" TIMESTAMP(3) NOT NULL,

    CONSTRAINT "Attempt_pkey" PRIMARY KEY ("key")
);

CREATE TABLE "Upload" (
    "id" SERIAL NOT NULL,
    "restId" TEXT COLLATE "C" NOT NULL,
    "name" TEXT NOT NULL,
    "type" TEXT NOT NULL,
    "size" BIGINT NOT NULL,
    "createdAt" TIMESTAMP(3) NOT NULL,

    CONSTRAINT "Upload_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "Change" (
    "id" BIGSERIAL NOT NULL,
    "subject" "ChangeSubject" NOT NULL,
    "restId" TEXT COLLATE "C" NOT NULL,
    "before" TEXT,
    "after" TEXT,
    "createdAt" TIMESTAMP(3) NOT NULL,

    CONSTRAINT "Change_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "Counter" (
    "name" TEXT NOT NULL,
    "value" BIGINT NOT NULL,

    CONSTRAINT "Counter_pkey" PRIMARY KEY ("name")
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
ALTER TABLE "Todo" ADD CONSTRAINT "Todo_ownerId_fkey" FOREIGN KEY ("ownerId") REFERENCES "User"("id") ON DELETE CASCADE ON UPDATE CASCADE;
ALTER TABLE "Article" ADD CONSTRAINT "Article_authorId_fkey" FOREIGN KEY ("authorId") REFERENCES "User"("id") ON DELETE SET NULL ON UPDATE CASCADE;
ALTER TABLE "ArticleCategory" ADD CONSTRAINT "ArticleCategory_articleId_fkey" FOREIGN KEY ("articleId") REFERENCES "Article"("id") ON DELETE CASCADE ON UPDATE CASCADE;
ALTER TABLE "ArticleCategory" ADD CONSTRAINT "ArticleCategory_categoryId_fkey" FOREIGN KEY ("categoryId") REFERENCES "Category"("id") ON DELETE CASCADE ON UPDATE CASCADE;
ALTER TABLE "Order" ADD CONSTRAINT "Order_skuId_fkey" FOREIGN KEY ("skuId") REFERENCES "Sku"("id") ON DELETE RESTRICT ON UPDATE CASCADE;
ALTER TABLE "Order" ADD CONSTRAINT "Order_buyerId_fkey" FOREIGN KEY ("buyerId") REFERENCES "User"("id") ON DELETE SET NULL ON UPDATE CASCADE;
ALTER TABLE "Session" ADD CONSTRAINT "Session_userId_fkey" FOREIGN KEY ("userId") REFERENCES "User"("id") ON DELETE CASCADE ON UPDATE CASCADE;
ALTER TABLE "RefreshToken" ADD CONSTRAINT "RefreshToken_sessionId_fkey" FOREIGN KEY ("sessionId") REFERENCES "Session"("id") ON DELETE CASCADE ON UPDATE CASCADE;
ALTER TABLE "ApiKey" ADD CONSTRAINT "ApiKey_userId_fkey" FOREIGN KEY ("userId") REFERENCES "User"("id") ON DELETE CASCADE ON UPDATE CASCADE;

INSERT INTO "User" ("id", "name", "role", "createdAt") VALUES (0, 'Local owner', 'ADMIN', '1970-01-01');

INSERT INTO "Counter" ("name", "value") VALUES
    ('revision', 0), ('changesPruned', 0),
    ('restId:Album', 0), ('restId:Article', 0), ('restId:Sku', 0), ('restId:Todo', 0),
    ('rows:Album', 0), ('rows:Sku', 0), ('rows:Article:DRAFT', 0), ('rows:Article:PUBLISHED', 0);

-- Stock follows the placed orders, whoever writes them.
CREATE FUNCTION "move_stock"() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    IF TG_OP <> 'INSERT' THEN
        UPDATE "Sku" SET "remainingStock" = "remainingStock" + OLD."quantity", "orderedStock" = "orderedStock" - OLD."quantity"
        WHERE "id" = OLD."skuId" AND OLD."status" = 'PLACED';
    END IF;
    IF TG_OP <> 'DELETE' THEN
        UPDATE "Sku" SET "remainingStock" = "remainingStock" - NEW."quantity", "orderedStock" = "orderedStock" + NEW."quantity"
        WHERE "id" = NEW."skuId" AND NEW."status" = 'PLACED';
    END IF;
    RETURN NULL;
END $$;
CREATE TRIGGER "Order_stock" AFTER INSERT OR DELETE OR UPDATE OF "status", "quantity", "skuId" ON "Order"
    FOR EACH ROW EXECUTE FUNCTION "move_stock"();

-- Row counts, so that an unfiltered totalCount reads one row. They move once for each statement,
-- because each update leaves a dead row version behind until the transaction ends.
CREATE FUNCTION "count_rows"() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    UPDATE "Counter" SET "value" = "value" + TG_ARGV[0]::int * (SELECT count(*) FROM "touched")
    WHERE "name" = 'rows:' || TG_TABLE_NAME;
    RETURN NULL;
END $$;
CREATE FUNCTION "count_articles"() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    UPDATE "Counter" SET "value" = "value" + TG_ARGV[0]::int * "states"."rows"
    FROM (SELECT "state", count(*) AS "rows" FROM "touched" GROUP BY "state") AS "states"
    WHERE "name" = 'rows:Article:' || "states"."state";
    RETURN NULL;
END $$;
CREATE FUNCTION "count_state_change"() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    UPDATE "Counter" SET "value" = "value" - 1 WHERE "name" = 'rows:Article:' || OLD."state";
    UPDATE "Counter" SET "value" = "value" + 1 WHERE "name" = 'rows:Article:' || NEW."state";
    RETURN NULL;
END $$;
CREATE TRIGGER "Album_insert_count" AFTER INSERT ON "Album" REFERENCING NEW TABLE AS "touched"
    FOR EACH STATEMENT EXECUTE FUNCTION "count_rows"('1');
CREATE TRIGGER "Album_delete_count" AFTER DELETE ON "Album" REFERENCING OLD TABLE AS "touched"
    FOR EACH STATEMENT EXECUTE FUNCTION "count_rows"('-1');
CREATE TRIGGER "Sku_insert_count" AFTER INSERT ON "Sku" REFERENCING NEW TABLE AS "touched"
    FOR EACH STATEMENT EXECUTE FUNCTION "count_rows"('1');
CREATE TRIGGER "Sku_delete_count" AFTER DELETE ON "Sku" REFERENCING OLD TABLE AS "touched"
    FOR EACH STATEMENT EXECUTE FUNCTION "count_rows"('-1');
CREATE TRIGGER "Article_insert_count" AFTER INSERT ON "Article" REFERENCING NEW TABLE AS "touched"
    FOR EACH STATEMENT EXECUTE FUNCTION "count_articles"('1');
CREATE TRIGGER "Article_delete_count" AFTER DELETE ON "Article" REFERENCING OLD TABLE AS "touched"
    FOR EACH STATEMENT EXECUTE FUNCTION "count_articles"('-1');
CREATE TRIGGER "Article_update_count" AFTER UPDATE OF "state" ON "Article"
    FOR EACH ROW WHEN (OLD."state" <> NEW."state") EXECUTE FUNCTION "count_state_change"();

-- Trigram indexes speed up search where pg_trgm can be installed. The results are the same without them.
DO $$
BEGIN
    CREATE EXTENSION IF NOT EXISTS pg_trgm;
    CREATE INDEX "AlbumSearch" ON "Album" USING gin ("searchText" gin_trgm_ops);
    CREATE INDEX "ArticleSearch" ON "Article" USING gin ("searchText" gin_trgm_ops);
    CREATE INDEX "SkuSearch" ON "Sku" USING gin ("searchText" gin_trgm_ops);
    CREATE INDEX "TodoSearch" ON "Todo" USING gin ("searchText" gin_trgm_ops);
EXCEPTION WHEN insufficient_privilege OR undefined_file OR feature_not_supported OR undefined_object THEN
    RAISE NOTICE 'pg_trgm is not available, so search scans its table';
END $$;
