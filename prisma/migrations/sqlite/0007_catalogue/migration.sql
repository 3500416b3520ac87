DROP TRIGGER "Order_insert_stock";
DROP TRIGGER "Order_update_stock";
DROP TRIGGER "Order_delete_stock";
DROP TRIGGER "Sku_insert_count";
DROP TRIGGER "Sku_delete_count";
DROP TRIGGER "Article_insert_count";
DROP TRIGGER "Article_update_count";
DROP TRIGGER "Article_delete_count";
DROP TRIGGER "Article_insert_search";
DROP TRIGGER "Article_update_search";
DROP TRIGGER "Article_delete_search";
DROP TRIGGER "Sku_insert_search";
DROP TRIGGER "Sku_update_search";
DROP TRIGGER "Sku_delete_search";

-- Albums may be millions, so their table is not copied.
ALTER TABLE "Album" ADD COLUMN "year" INTEGER;
ALTER TABLE "Album" ADD COLUMN "cover" TEXT;
ALTER TABLE "Album" ADD COLUMN "metadata" TEXT NOT NULL DEFAULT '{}';
ALTER TABLE "Album" ADD COLUMN "description" TEXT NOT NULL DEFAULT '';
DROP INDEX "Album_sortArtist_idx";
CREATE INDEX "Album_sortArtist_createdAt_id_idx" ON "Album"("sortArtist", "createdAt", "id");

-- DropIndex
DROP INDEX "ArticleCategory_categoryId_articleId_idx";

-- AlterTable
ALTER TABLE "ArticleCategory" ADD COLUMN "createdAt" DATETIME;

-- CreateTable
CREATE TABLE "Artist" (
    "id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "restId" TEXT NOT NULL,
    "name" TEXT NOT NULL
);

-- CreateTable
CREATE TABLE "Genre" (
    "id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "restId" TEXT NOT NULL,
    "name" TEXT NOT NULL
);

-- CreateTable
CREATE TABLE "AlbumGenre" (
    "albumId" INTEGER NOT NULL,
    "genre" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "position" INTEGER NOT NULL,
    "createdAt" DATETIME NOT NULL,

    PRIMARY KEY ("albumId", "genre"),
    CONSTRAINT "AlbumGenre_albumId_fkey" FOREIGN KEY ("albumId") REFERENCES "Album" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);

-- CreateTable
CREATE TABLE "ArticleAlbum" (
    "articleId" INTEGER NOT NULL,
    "albumId" INTEGER NOT NULL,
    "position" INTEGER NOT NULL,

    PRIMARY KEY ("articleId", "albumId"),
    CONSTRAINT "ArticleAlbum_articleId_fkey" FOREIGN KEY ("articleId") REFERENCES "Article" ("id") ON DELETE CASCADE ON UPDATE CASCADE,
    CONSTRAINT "ArticleAlbum_albumId_fkey" FOREIGN KEY ("albumId") REFERENCES "Album" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);

-- CreateTable
CREATE TABLE "Redirect" (
    "permalink" TEXT NOT NULL PRIMARY KEY,
    "articleId" INTEGER NOT NULL,
    CONSTRAINT "Redirect_articleId_fkey" FOREIGN KEY ("articleId") REFERENCES "Article" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);

-- CreateTable
CREATE TABLE "Revision" (
    "id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "type" TEXT NOT NULL,
    "recordId" INTEGER NOT NULL,
    "recordRestId" TEXT NOT NULL,
    "action" TEXT NOT NULL,
    "byId" INTEGER,
    "createdAt" DATETIME NOT NULL,
    "links" TEXT NOT NULL,
    "fields" TEXT NOT NULL
);

-- CreateTable
CREATE TABLE "Timer" (
    "kind" TEXT NOT NULL,
    "key" TEXT NOT NULL,
    "dueAt" DATETIME NOT NULL,
    "tries" INTEGER NOT NULL DEFAULT 0,
    "claim" TEXT,

    PRIMARY KEY ("kind", "key")
);

-- RedefineTables
PRAGMA defer_foreign_keys=ON;
PRAGMA foreign_keys=OFF;
CREATE TABLE "new_Article" (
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
    "publishedAt" DATETIME,
    "publishAt" DATETIME,
    "sortDate" DATETIME,
    "cover" TEXT,
    "metadata" TEXT NOT NULL DEFAULT '{}',
    "introduction" TEXT NOT NULL,
    "content" TEXT NOT NULL,
    "searchText" TEXT NOT NULL,
    CONSTRAINT "Article_authorId_fkey" FOREIGN KEY ("authorId") REFERENCES "User" ("id") ON DELETE SET NULL ON UPDATE CASCADE
);
INSERT INTO sqlite_sequence (name, seq) SELECT 'new_Article', seq FROM sqlite_sequence WHERE name = 'Article';
INSERT INTO "new_Article" ("authorId", "byline", "content", "createdAt", "featured", "id", "introduction", "permalink", "restId", "searchText", "searchTitle", "sortTitle", "state", "title", "updatedAt", "version", "views") SELECT "authorId", "byline", "content", "createdAt", "featured", "id", "introduction", "permalink", "restId", "searchText", "searchTitle", "sortTitle", "state", "title", "updatedAt", "version", "views" FROM "Article";
DROP TABLE "Article";
ALTER TABLE "new_Article" RENAME TO "Article";
CREATE UNIQUE INDEX "Article_restId_key" ON "Article"("restId");
CREATE UNIQUE INDEX "Article_permalink_key" ON "Article"("permalink");
CREATE INDEX "Article_createdAt_id_idx" ON "Article"("createdAt", "id");
CREATE INDEX "Article_sortTitle_id_idx" ON "Article"("sortTitle", "id");
CREATE INDEX "Article_views_id_idx" ON "Article"("views", "id");
CREATE INDEX "Article_sortDate_id_idx" ON "Article"("sortDate", "id");
CREATE INDEX "Article_authorId_idx" ON "Article"("authorId");
CREATE TABLE "new_Sku" (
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
    "kind" TEXT NOT NULL DEFAULT 'SALE',
    "albumId" INTEGER,
    "metadata" TEXT NOT NULL DEFAULT '{}',
    CONSTRAINT "Sku_albumId_fkey" FOREIGN KEY ("albumId") REFERENCES "Album" ("id") ON DELETE SET NULL ON UPDATE CASCADE,
    CONSTRAINT "Sku_stock_adds_up" CHECK (
        "remainingStock" >= 0 AND "orderedStock" >= 0 AND "soldBeforeImport" >= 0
        AND "initialStock" = "remainingStock" + "orderedStock" + "soldBeforeImport"
    )
);
INSERT INTO sqlite_sequence (name, seq) SELECT 'new_Sku', seq FROM sqlite_sequence WHERE name = 'Sku';
INSERT INTO "new_Sku" ("createdAt", "endsAt", "id", "image", "initialStock", "listPrice", "orderedStock", "perBuyerLimit", "remainingStock", "restId", "saleKey", "salePrice", "searchText", "soldBeforeImport", "startsAt", "title", "updatedAt", "version") SELECT "createdAt", "endsAt", "id", "image", "initialStock", "listPrice", "orderedStock", "perBuyerLimit", "remainingStock", "restId", "saleKey", "salePrice", "searchText", "soldBeforeImport", "startsAt", "title", "updatedAt", "version" FROM "Sku";
DROP TABLE "Sku";
ALTER TABLE "new_Sku" RENAME TO "Sku";
CREATE UNIQUE INDEX "Sku_restId_key" ON "Sku"("restId");
CREATE INDEX "Sku_kind_createdAt_id_idx" ON "Sku"("kind", "createdAt", "id");
CREATE INDEX "Sku_kind_salePrice_id_idx" ON "Sku"("kind", "salePrice", "id");
CREATE INDEX "Sku_albumId_kind_createdAt_id_idx" ON "Sku"("albumId", "kind", "createdAt", "id");
CREATE INDEX "Sku_kind_title_idx" ON "Sku"("kind", "title");
CREATE TABLE "new_Upload" (
    "id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "restId" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "type" TEXT NOT NULL,
    "size" BIGINT NOT NULL,
    "createdAt" DATETIME NOT NULL,
    "isCover" BOOLEAN NOT NULL DEFAULT false
);
INSERT INTO sqlite_sequence (name, seq) SELECT 'new_Upload', seq FROM sqlite_sequence WHERE name = 'Upload';
INSERT INTO "new_Upload" ("createdAt", "id", "name", "restId", "size", "type") SELECT "createdAt", "id", "name", "restId", "size", "type" FROM "Upload";
DROP TABLE "Upload";
ALTER TABLE "new_Upload" RENAME TO "Upload";
CREATE UNIQUE INDEX "Upload_restId_key" ON "Upload"("restId");
PRAGMA foreign_keys=ON;
PRAGMA defer_foreign_keys=OFF;

-- CreateIndex
CREATE UNIQUE INDEX "Artist_restId_key" ON "Artist"("restId");

-- CreateIndex
CREATE UNIQUE INDEX "Genre_restId_key" ON "Genre"("restId");

-- CreateIndex
CREATE INDEX "AlbumGenre_genre_createdAt_albumId_idx" ON "AlbumGenre"("genre", "createdAt", "albumId");

-- CreateIndex
CREATE INDEX "ArticleAlbum_albumId_articleId_idx" ON "ArticleAlbum"("albumId", "articleId");

-- CreateIndex
CREATE INDEX "Redirect_articleId_idx" ON "Redirect"("articleId");

-- CreateIndex
CREATE INDEX "Revision_type_recordRestId_id_idx" ON "Revision"("type", "recordRestId", "id");

-- CreateIndex
CREATE INDEX "Revision_action_id_idx" ON "Revision"("action", "id");

-- CreateIndex
CREATE INDEX "Timer_dueAt_idx" ON "Timer"("dueAt");

-- CreateIndex
CREATE INDEX "ArticleCategory_categoryId_createdAt_articleId_idx" ON "ArticleCategory"("categoryId", "createdAt", "articleId");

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
DELETE FROM "Counter" WHERE "name" = 'rows:Sku';
INSERT INTO "Counter" ("name", "value") VALUES ('rows:Artist', (SELECT count(*) FROM "Artist"));
INSERT INTO "Counter" ("name", "value") VALUES ('rows:Sku:SALE', (SELECT count(*) FROM "Sku" WHERE CAST("kind" AS TEXT) = 'SALE'));
INSERT INTO "Counter" ("name", "value") VALUES ('rows:Sku:REGULAR', (SELECT count(*) FROM "Sku" WHERE CAST("kind" AS TEXT) = 'REGULAR'));
CREATE TRIGGER "Artist_insert_count" AFTER INSERT ON "Artist" BEGIN
    UPDATE "Counter" SET "value" = "value" + 1 WHERE "name" = 'rows:Artist';
END;
CREATE TRIGGER "Artist_delete_count" AFTER DELETE ON "Artist" BEGIN
    UPDATE "Counter" SET "value" = "value" - 1 WHERE "name" = 'rows:Artist';
END;
CREATE TRIGGER "Sku_insert_count" AFTER INSERT ON "Sku" BEGIN
    UPDATE "Counter" SET "value" = "value" + 1 WHERE "name" = 'rows:Sku:' || NEW."kind";
END;
CREATE TRIGGER "Sku_update_count" AFTER UPDATE OF "kind" ON "Sku" BEGIN
    UPDATE "Counter" SET "value" = "value" - 1 WHERE "name" = 'rows:Sku:' || OLD."kind";
    UPDATE "Counter" SET "value" = "value" + 1 WHERE "name" = 'rows:Sku:' || NEW."kind";
END;
CREATE TRIGGER "Sku_delete_count" AFTER DELETE ON "Sku" BEGIN
    UPDATE "Counter" SET "value" = "value" - 1 WHERE "name" = 'rows:Sku:' || OLD."kind";
END;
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
