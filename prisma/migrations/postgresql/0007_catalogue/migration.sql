DROP TRIGGER "Sku_insert_count" ON "Sku";
DROP TRIGGER "Sku_delete_count" ON "Sku";

-- CreateEnum
CREATE TYPE "SkuKind" AS ENUM ('SALE', 'REGULAR');

-- CreateEnum
CREATE TYPE "RevisionAction" AS ENUM ('UPDATED', 'DELETED');

-- DropIndex
DROP INDEX "Album_sortArtist_idx";

-- DropIndex
DROP INDEX "ArticleCategory_categoryId_articleId_idx";

-- DropIndex
DROP INDEX "Sku_createdAt_id_idx";

-- DropIndex
DROP INDEX "Sku_salePrice_id_idx";

-- DropIndex
DROP INDEX "Sku_title_idx";

-- AlterTable
ALTER TABLE "Album" ADD COLUMN     "cover" TEXT,
ADD COLUMN     "description" TEXT NOT NULL DEFAULT '',
ADD COLUMN     "metadata" TEXT NOT NULL DEFAULT '{}',
ADD COLUMN     "year" INTEGER;

-- AlterTable
ALTER TABLE "Article" ADD COLUMN     "cover" TEXT,
ADD COLUMN     "metadata" TEXT NOT NULL DEFAULT '{}',
ADD COLUMN     "publishAt" TIMESTAMP(3),
ADD COLUMN     "publishedAt" TIMESTAMP(3),
ADD COLUMN     "sortDate" TIMESTAMP(3);

-- AlterTable
ALTER TABLE "ArticleCategory" ADD COLUMN     "createdAt" TIMESTAMP(3);

-- AlterTable
ALTER TABLE "Sku" ADD COLUMN     "albumId" INTEGER,
ADD COLUMN     "kind" "SkuKind" NOT NULL DEFAULT 'SALE',
ADD COLUMN     "metadata" TEXT NOT NULL DEFAULT '{}';

-- AlterTable
ALTER TABLE "Upload" ADD COLUMN     "isCover" BOOLEAN NOT NULL DEFAULT false;

-- CreateTable
CREATE TABLE "Artist" (
    "id" SERIAL NOT NULL,
    "restId" TEXT NOT NULL,
    "name" TEXT NOT NULL,

    CONSTRAINT "Artist_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Genre" (
    "id" SERIAL NOT NULL,
    "restId" TEXT NOT NULL,
    "name" TEXT NOT NULL,

    CONSTRAINT "Genre_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "AlbumGenre" (
    "albumId" INTEGER NOT NULL,
    "genre" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "position" INTEGER NOT NULL,
    "createdAt" TIMESTAMP(3) NOT NULL,

    CONSTRAINT "AlbumGenre_pkey" PRIMARY KEY ("albumId","genre")
);

-- CreateTable
CREATE TABLE "ArticleAlbum" (
    "articleId" INTEGER NOT NULL,
    "albumId" INTEGER NOT NULL,
    "position" INTEGER NOT NULL,

    CONSTRAINT "ArticleAlbum_pkey" PRIMARY KEY ("articleId","albumId")
);

-- CreateTable
CREATE TABLE "Redirect" (
    "permalink" TEXT NOT NULL,
    "articleId" INTEGER NOT NULL,

    CONSTRAINT "Redirect_pkey" PRIMARY KEY ("permalink")
);

-- CreateTable
CREATE TABLE "Revision" (
    "id" SERIAL NOT NULL,
    "type" TEXT NOT NULL,
    "recordId" INTEGER NOT NULL,
    "recordRestId" TEXT NOT NULL,
    "action" "RevisionAction" NOT NULL,
    "byId" INTEGER,
    "createdAt" TIMESTAMP(3) NOT NULL,
    "links" TEXT NOT NULL,
    "fields" TEXT NOT NULL,

    CONSTRAINT "Revision_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Timer" (
    "kind" TEXT NOT NULL,
    "key" TEXT NOT NULL,
    "dueAt" TIMESTAMP(3) NOT NULL,
    "tries" INTEGER NOT NULL DEFAULT 0,
    "claim" TEXT,

    CONSTRAINT "Timer_pkey" PRIMARY KEY ("kind","key")
);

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
CREATE INDEX "Album_sortArtist_createdAt_id_idx" ON "Album"("sortArtist", "createdAt", "id");

-- CreateIndex
CREATE INDEX "Article_sortDate_id_idx" ON "Article"("sortDate", "id");

-- CreateIndex
CREATE INDEX "ArticleCategory_categoryId_createdAt_articleId_idx" ON "ArticleCategory"("categoryId", "createdAt", "articleId");

-- CreateIndex
CREATE INDEX "Sku_kind_createdAt_id_idx" ON "Sku"("kind", "createdAt", "id");

-- CreateIndex
CREATE INDEX "Sku_kind_salePrice_id_idx" ON "Sku"("kind", "salePrice", "id");

-- CreateIndex
CREATE INDEX "Sku_albumId_kind_createdAt_id_idx" ON "Sku"("albumId", "kind", "createdAt", "id");

-- CreateIndex
CREATE INDEX "Sku_kind_title_idx" ON "Sku"("kind", "title");

-- AddForeignKey
ALTER TABLE "AlbumGenre" ADD CONSTRAINT "AlbumGenre_albumId_fkey" FOREIGN KEY ("albumId") REFERENCES "Album"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "ArticleAlbum" ADD CONSTRAINT "ArticleAlbum_articleId_fkey" FOREIGN KEY ("articleId") REFERENCES "Article"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "ArticleAlbum" ADD CONSTRAINT "ArticleAlbum_albumId_fkey" FOREIGN KEY ("albumId") REFERENCES "Album"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Redirect" ADD CONSTRAINT "Redirect_articleId_fkey" FOREIGN KEY ("articleId") REFERENCES "Article"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Sku" ADD CONSTRAINT "Sku_albumId_fkey" FOREIGN KEY ("albumId") REFERENCES "Album"("id") ON DELETE SET NULL ON UPDATE CASCADE;

ALTER TABLE "Artist" ALTER COLUMN "restId" TYPE TEXT COLLATE "C";
ALTER TABLE "Genre" ALTER COLUMN "restId" TYPE TEXT COLLATE "C";
ALTER TABLE "AlbumGenre" ALTER COLUMN "genre" TYPE TEXT COLLATE "C";
ALTER TABLE "Revision" ALTER COLUMN "recordRestId" TYPE TEXT COLLATE "C";

DELETE FROM "Counter" WHERE "name" = 'rows:Sku';
INSERT INTO "Counter" ("name", "value") VALUES ('rows:Artist', (SELECT count(*) FROM "Artist"));
INSERT INTO "Counter" ("name", "value") VALUES ('rows:Sku:SALE', (SELECT count(*) FROM "Sku" WHERE CAST("kind" AS TEXT) = 'SALE'));
INSERT INTO "Counter" ("name", "value") VALUES ('rows:Sku:REGULAR', (SELECT count(*) FROM "Sku" WHERE CAST("kind" AS TEXT) = 'REGULAR'));
CREATE TRIGGER "Artist_insert_count" AFTER INSERT ON "Artist" REFERENCING NEW TABLE AS "touched"
    FOR EACH STATEMENT EXECUTE FUNCTION "count_rows"('1');
CREATE TRIGGER "Artist_delete_count" AFTER DELETE ON "Artist" REFERENCING OLD TABLE AS "touched"
    FOR EACH STATEMENT EXECUTE FUNCTION "count_rows"('-1');
CREATE OR REPLACE FUNCTION "Sku_count"() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    IF TG_OP = 'UPDATE' THEN
        UPDATE "Counter" SET "value" = "value" - 1 WHERE "name" = 'rows:Sku:' || OLD."kind";
        UPDATE "Counter" SET "value" = "value" + 1 WHERE "name" = 'rows:Sku:' || NEW."kind";
    ELSE
        UPDATE "Counter" SET "value" = "value" + TG_ARGV[0]::int * "groups"."rows"
        FROM (SELECT "kind" AS "group", count(*) AS "rows" FROM "touched" GROUP BY 1) AS "groups"
        WHERE "name" = 'rows:Sku:' || "groups"."group";
    END IF;
    RETURN NULL;
END $$;
CREATE TRIGGER "Sku_update_count" AFTER UPDATE OF "kind" ON "Sku"
    FOR EACH ROW WHEN (OLD."kind" <> NEW."kind") EXECUTE FUNCTION "Sku_count"();
CREATE TRIGGER "Sku_insert_count" AFTER INSERT ON "Sku" REFERENCING NEW TABLE AS "touched"
    FOR EACH STATEMENT EXECUTE FUNCTION "Sku_count"('1');
CREATE TRIGGER "Sku_delete_count" AFTER DELETE ON "Sku" REFERENCING OLD TABLE AS "touched"
    FOR EACH STATEMENT EXECUTE FUNCTION "Sku_count"('-1');
