-- MariaDB's first migration: all the tables as the other databases have them after this one.

CREATE TABLE "Album" (
    "id" INT NOT NULL AUTO_INCREMENT,
    "restId" VARCHAR(700) NOT NULL,
    "title" LONGTEXT NOT NULL,
    "artist" LONGTEXT NOT NULL,
    "price" BIGINT NOT NULL,
    "sortTitle" VARCHAR(700) NOT NULL,
    "sortArtist" VARCHAR(700) NOT NULL,
    "searchText" LONGTEXT NOT NULL,
    "version" INT NOT NULL DEFAULT 1,
    "createdAt" DATETIME(3) NOT NULL,
    "updatedAt" DATETIME(3) NOT NULL,
    "year" INT,
    "cover" LONGTEXT,
    "metadata" LONGTEXT NOT NULL DEFAULT ('{}'),
    "description" LONGTEXT NOT NULL DEFAULT (''),
    PRIMARY KEY ("id"),
    UNIQUE INDEX "Album_restId_key" ("restId"),
    INDEX "Album_createdAt_id_idx" ("createdAt", "id"),
    INDEX "Album_sortTitle_id_idx" ("sortTitle", "id"),
    INDEX "Album_price_id_idx" ("price", "id"),
    INDEX "Album_sortArtist_createdAt_id_idx" ("sortArtist", "createdAt", "id")
) ENGINE = InnoDB ROW_FORMAT = DYNAMIC
  CHARACTER SET utf8mb4 /*M!100202 COLLATE utf8mb4_nopad_bin */ /*!80017 COLLATE utf8mb4_0900_bin */;

CREATE TABLE "Artist" (
    "id" INT NOT NULL AUTO_INCREMENT,
    "restId" VARCHAR(700) NOT NULL,
    "name" LONGTEXT NOT NULL,
    PRIMARY KEY ("id"),
    UNIQUE INDEX "Artist_restId_key" ("restId")
) ENGINE = InnoDB ROW_FORMAT = DYNAMIC
  CHARACTER SET utf8mb4 /*M!100202 COLLATE utf8mb4_nopad_bin */ /*!80017 COLLATE utf8mb4_0900_bin */;

CREATE TABLE "Genre" (
    "id" INT NOT NULL AUTO_INCREMENT,
    "restId" VARCHAR(700) NOT NULL,
    "name" LONGTEXT NOT NULL,
    PRIMARY KEY ("id"),
    UNIQUE INDEX "Genre_restId_key" ("restId")
) ENGINE = InnoDB ROW_FORMAT = DYNAMIC
  CHARACTER SET utf8mb4 /*M!100202 COLLATE utf8mb4_nopad_bin */ /*!80017 COLLATE utf8mb4_0900_bin */;

CREATE TABLE "AlbumGenre" (
    "albumId" INT NOT NULL,
    "genre" VARCHAR(700) NOT NULL,
    "name" LONGTEXT NOT NULL,
    "position" INT NOT NULL,
    "createdAt" DATETIME(3) NOT NULL,
    PRIMARY KEY ("albumId", "genre"),
    INDEX "AlbumGenre_genre_createdAt_albumId_idx" ("genre", "createdAt", "albumId"),
    CONSTRAINT "AlbumGenre_albumId_fkey" FOREIGN KEY ("albumId") REFERENCES "Album" ("id") ON DELETE CASCADE
) ENGINE = InnoDB ROW_FORMAT = DYNAMIC
  CHARACTER SET utf8mb4 /*M!100202 COLLATE utf8mb4_nopad_bin */ /*!80017 COLLATE utf8mb4_0900_bin */;

CREATE TABLE "Category" (
    "id" INT NOT NULL AUTO_INCREMENT,
    "name" LONGTEXT NOT NULL,
    "key" VARCHAR(700) NOT NULL,
    PRIMARY KEY ("id"),
    UNIQUE INDEX "Category_key_key" ("key")
) ENGINE = InnoDB ROW_FORMAT = DYNAMIC
  CHARACTER SET utf8mb4 /*M!100202 COLLATE utf8mb4_nopad_bin */ /*!80017 COLLATE utf8mb4_0900_bin */;

CREATE TABLE "Sku" (
    "id" INT NOT NULL AUTO_INCREMENT,
    "restId" VARCHAR(700) NOT NULL,
    "title" VARCHAR(700) NOT NULL,
    "image" LONGTEXT,
    "listPrice" BIGINT NOT NULL,
    "salePrice" BIGINT NOT NULL,
    "initialStock" INT NOT NULL,
    "remainingStock" INT NOT NULL,
    "orderedStock" INT NOT NULL DEFAULT 0,
    "soldBeforeImport" INT NOT NULL DEFAULT 0,
    "startsAt" DATETIME(3),
    "endsAt" DATETIME(3),
    "saleKey" LONGTEXT NOT NULL,
    "perBuyerLimit" INT NOT NULL,
    "searchText" LONGTEXT NOT NULL,
    "version" INT NOT NULL DEFAULT 1,
    "createdAt" DATETIME(3) NOT NULL,
    "updatedAt" DATETIME(3) NOT NULL,
    "kind" ENUM('SALE', 'REGULAR') NOT NULL DEFAULT 'SALE',
    "albumId" INT,
    "metadata" LONGTEXT NOT NULL DEFAULT ('{}'),
    "payWithin" INT,
    PRIMARY KEY ("id"),
    UNIQUE INDEX "Sku_restId_key" ("restId"),
    INDEX "Sku_kind_createdAt_id_idx" ("kind", "createdAt", "id"),
    INDEX "Sku_kind_salePrice_id_idx" ("kind", "salePrice", "id"),
    INDEX "Sku_albumId_kind_createdAt_id_idx" ("albumId", "kind", "createdAt", "id"),
    INDEX "Sku_kind_title_idx" ("kind", "title"),
    CONSTRAINT "Sku_albumId_fkey" FOREIGN KEY ("albumId") REFERENCES "Album" ("id") ON DELETE SET NULL,
    CONSTRAINT "Sku_stock_adds_up" CHECK (
        "remainingStock" >= 0 AND "orderedStock" >= 0 AND "soldBeforeImport" >= 0
        AND "initialStock" = "remainingStock" + "orderedStock" + "soldBeforeImport"
    )
) ENGINE = InnoDB ROW_FORMAT = DYNAMIC
  CHARACTER SET utf8mb4 /*M!100202 COLLATE utf8mb4_nopad_bin */ /*!80017 COLLATE utf8mb4_0900_bin */;

CREATE TABLE "Shop" (
    "id" INT NOT NULL,
    "name" LONGTEXT NOT NULL,
    "currency" LONGTEXT NOT NULL,
    "shipping" LONGTEXT NOT NULL,
    "paymentInstructions" LONGTEXT NOT NULL,
    PRIMARY KEY ("id")
) ENGINE = InnoDB ROW_FORMAT = DYNAMIC
  CHARACTER SET utf8mb4 /*M!100202 COLLATE utf8mb4_nopad_bin */ /*!80017 COLLATE utf8mb4_0900_bin */;

CREATE TABLE "Webhook" (
    "id" INT NOT NULL AUTO_INCREMENT,
    "url" LONGTEXT NOT NULL,
    "subjects" LONGTEXT NOT NULL,
    "secret" LONGTEXT NOT NULL,
    "enabled" BOOLEAN NOT NULL,
    "place" BIGINT NOT NULL,
    "failures" INT NOT NULL DEFAULT 0,
    "lastError" LONGTEXT,
    "lastSuccessAt" DATETIME(3),
    "createdAt" DATETIME(3) NOT NULL,
    PRIMARY KEY ("id")
) ENGINE = InnoDB ROW_FORMAT = DYNAMIC
  CHARACTER SET utf8mb4 /*M!100202 COLLATE utf8mb4_nopad_bin */ /*!80017 COLLATE utf8mb4_0900_bin */;

CREATE TABLE "User" (
    "id" INT NOT NULL AUTO_INCREMENT,
    "name" LONGTEXT NOT NULL,
    "email" VARCHAR(700),
    "mobile" VARCHAR(700),
    "username" VARCHAR(700),
    "passwordHash" LONGTEXT,
    "role" ENUM('MEMBER', 'EDITOR', 'ADMIN') NOT NULL,
    "age" INT,
    "birthday" LONGTEXT,
    "version" INT NOT NULL DEFAULT 1,
    "createdAt" DATETIME(3) NOT NULL,
    "verifiedEmail" LONGTEXT,
    PRIMARY KEY ("id"),
    UNIQUE INDEX "User_email_key" ("email"),
    UNIQUE INDEX "User_mobile_key" ("mobile"),
    UNIQUE INDEX "User_username_key" ("username"),
    INDEX "User_role_idx" ("role")
) ENGINE = InnoDB ROW_FORMAT = DYNAMIC
  CHARACTER SET utf8mb4 /*M!100202 COLLATE utf8mb4_nopad_bin */ /*!80017 COLLATE utf8mb4_0900_bin */;

CREATE TABLE "Todo" (
    "id" INT NOT NULL AUTO_INCREMENT,
    "restId" VARCHAR(700) NOT NULL,
    "ownerId" INT NOT NULL,
    "title" LONGTEXT NOT NULL,
    "description" LONGTEXT NOT NULL,
    "completed" BOOLEAN NOT NULL,
    "searchText" LONGTEXT NOT NULL,
    "version" INT NOT NULL DEFAULT 1,
    "createdAt" DATETIME(3) NOT NULL,
    "updatedAt" DATETIME(3) NOT NULL,
    PRIMARY KEY ("id"),
    UNIQUE INDEX "Todo_restId_key" ("restId"),
    INDEX "Todo_ownerId_createdAt_id_idx" ("ownerId", "createdAt", "id"),
    CONSTRAINT "Todo_ownerId_fkey" FOREIGN KEY ("ownerId") REFERENCES "User" ("id") ON DELETE CASCADE
) ENGINE = InnoDB ROW_FORMAT = DYNAMIC
  CHARACTER SET utf8mb4 /*M!100202 COLLATE utf8mb4_nopad_bin */ /*!80017 COLLATE utf8mb4_0900_bin */;

CREATE TABLE "Article" (
    "id" INT NOT NULL AUTO_INCREMENT,
    "restId" VARCHAR(700) NOT NULL,
    "title" LONGTEXT NOT NULL,
    "permalink" VARCHAR(700) NOT NULL,
    "byline" LONGTEXT NOT NULL,
    "authorId" INT,
    "state" ENUM('DRAFT', 'PUBLISHED') NOT NULL,
    "featured" BOOLEAN NOT NULL,
    "views" INT NOT NULL DEFAULT 0,
    "sortTitle" VARCHAR(700) NOT NULL,
    "searchTitle" LONGTEXT NOT NULL,
    "version" INT NOT NULL DEFAULT 1,
    "createdAt" DATETIME(3) NOT NULL,
    "updatedAt" DATETIME(3) NOT NULL,
    "publishedAt" DATETIME(3),
    "publishAt" DATETIME(3),
    "sortDate" DATETIME(3),
    "cover" LONGTEXT,
    "metadata" LONGTEXT NOT NULL DEFAULT ('{}'),
    "introduction" LONGTEXT NOT NULL,
    "content" LONGTEXT NOT NULL,
    "searchText" LONGTEXT NOT NULL,
    PRIMARY KEY ("id"),
    UNIQUE INDEX "Article_restId_key" ("restId"),
    UNIQUE INDEX "Article_permalink_key" ("permalink"),
    INDEX "Article_createdAt_id_idx" ("createdAt", "id"),
    INDEX "Article_sortTitle_id_idx" ("sortTitle", "id"),
    INDEX "Article_views_id_idx" ("views", "id"),
    INDEX "Article_sortDate_id_idx" ("sortDate", "id"),
    INDEX "Article_authorId_idx" ("authorId"),
    CONSTRAINT "Article_authorId_fkey" FOREIGN KEY ("authorId") REFERENCES "User" ("id") ON DELETE SET NULL
) ENGINE = InnoDB ROW_FORMAT = DYNAMIC
  CHARACTER SET utf8mb4 /*M!100202 COLLATE utf8mb4_nopad_bin */ /*!80017 COLLATE utf8mb4_0900_bin */;

CREATE TABLE "ArticleAlbum" (
    "articleId" INT NOT NULL,
    "albumId" INT NOT NULL,
    "position" INT NOT NULL,
    PRIMARY KEY ("articleId", "albumId"),
    INDEX "ArticleAlbum_albumId_articleId_idx" ("albumId", "articleId"),
    CONSTRAINT "ArticleAlbum_articleId_fkey" FOREIGN KEY ("articleId") REFERENCES "Article" ("id") ON DELETE CASCADE,
    CONSTRAINT "ArticleAlbum_albumId_fkey" FOREIGN KEY ("albumId") REFERENCES "Album" ("id") ON DELETE CASCADE
) ENGINE = InnoDB ROW_FORMAT = DYNAMIC
  CHARACTER SET utf8mb4 /*M!100202 COLLATE utf8mb4_nopad_bin */ /*!80017 COLLATE utf8mb4_0900_bin */;

CREATE TABLE "Redirect" (
    "permalink" VARCHAR(700) NOT NULL,
    "articleId" INT NOT NULL,
    PRIMARY KEY ("permalink"),
    INDEX "Redirect_articleId_idx" ("articleId"),
    CONSTRAINT "Redirect_articleId_fkey" FOREIGN KEY ("articleId") REFERENCES "Article" ("id") ON DELETE CASCADE
) ENGINE = InnoDB ROW_FORMAT = DYNAMIC
  CHARACTER SET utf8mb4 /*M!100202 COLLATE utf8mb4_nopad_bin */ /*!80017 COLLATE utf8mb4_0900_bin */;

CREATE TABLE "ArticleCategory" (
    "articleId" INT NOT NULL,
    "categoryId" INT NOT NULL,
    "position" INT NOT NULL,
    "createdAt" DATETIME(3),
    PRIMARY KEY ("articleId", "categoryId"),
    INDEX "ArticleCategory_categoryId_createdAt_articleId_idx" ("categoryId", "createdAt", "articleId"),
    CONSTRAINT "ArticleCategory_articleId_fkey" FOREIGN KEY ("articleId") REFERENCES "Article" ("id") ON DELETE CASCADE,
    CONSTRAINT "ArticleCategory_categoryId_fkey" FOREIGN KEY ("categoryId") REFERENCES "Category" ("id") ON DELETE CASCADE
) ENGINE = InnoDB ROW_FORMAT = DYNAMIC
  CHARACTER SET utf8mb4 /*M!100202 COLLATE utf8mb4_nopad_bin */ /*!80017 COLLATE utf8mb4_0900_bin */;

CREATE TABLE "Checkout" (
    "id" INT NOT NULL AUTO_INCREMENT,
    "buyerId" INT,
    "state" ENUM('PENDING', 'PAID', 'SHIPPED', 'CANCELLED', 'EXPIRED', 'REFUNDED') NOT NULL,
    "method" ENUM('MANUAL', 'CARD') NOT NULL,
    "currency" LONGTEXT NOT NULL,
    "shipping" BIGINT NOT NULL,
    "total" BIGINT NOT NULL,
    "refunded" BIGINT NOT NULL DEFAULT 0,
    "createdAt" DATETIME(3) NOT NULL,
    "expiresAt" DATETIME(3) NOT NULL,
    "paidAt" DATETIME(3),
    "isCancelling" BOOLEAN NOT NULL DEFAULT false,
    "sessionId" LONGTEXT,
    "paymentUrl" LONGTEXT,
    "paymentError" LONGTEXT,
    "returnUrl" LONGTEXT,
    "trackingNumber" LONGTEXT,
    "idempotencyKey" VARCHAR(700),
    "request" LONGTEXT,
    "address" LONGTEXT,
    PRIMARY KEY ("id"),
    INDEX "Checkout_buyerId_state_idx" ("buyerId", "state"),
    INDEX "Checkout_state_id_idx" ("state", "id"),
    INDEX "Checkout_paidAt_id_idx" ("paidAt", "id"),
    UNIQUE INDEX "Checkout_buyerId_idempotencyKey_key" ("buyerId", "idempotencyKey"),
    CONSTRAINT "Checkout_buyerId_fkey" FOREIGN KEY ("buyerId") REFERENCES "User" ("id") ON DELETE SET NULL
) ENGINE = InnoDB ROW_FORMAT = DYNAMIC
  CHARACTER SET utf8mb4 /*M!100202 COLLATE utf8mb4_nopad_bin */ /*!80017 COLLATE utf8mb4_0900_bin */;

CREATE TABLE "Order" (
    "id" INT NOT NULL AUTO_INCREMENT,
    "skuId" INT NOT NULL,
    "buyerId" INT,
    "quantity" INT NOT NULL,
    "unitPrice" BIGINT NOT NULL,
    "status" ENUM('PLACED', 'CANCELLED') NOT NULL,
    "idempotencyKey" VARCHAR(700),
    "createdAt" DATETIME(3) NOT NULL,
    "payBy" DATETIME(3),
    "checkoutId" INT,
    PRIMARY KEY ("id"),
    INDEX "Order_buyerId_skuId_idx" ("buyerId", "skuId"),
    INDEX "Order_skuId_id_idx" ("skuId", "id"),
    INDEX "Order_checkoutId_idx" ("checkoutId"),
    UNIQUE INDEX "Order_buyerId_idempotencyKey_key" ("buyerId", "idempotencyKey"),
    CONSTRAINT "Order_checkoutId_fkey" FOREIGN KEY ("checkoutId") REFERENCES "Checkout" ("id") ON DELETE RESTRICT,
    CONSTRAINT "Order_skuId_fkey" FOREIGN KEY ("skuId") REFERENCES "Sku" ("id") ON DELETE RESTRICT,
    CONSTRAINT "Order_buyerId_fkey" FOREIGN KEY ("buyerId") REFERENCES "User" ("id") ON DELETE SET NULL,
    CONSTRAINT "Order_quantity_check" CHECK ("quantity" > 0)
) ENGINE = InnoDB ROW_FORMAT = DYNAMIC
  CHARACTER SET utf8mb4 /*M!100202 COLLATE utf8mb4_nopad_bin */ /*!80017 COLLATE utf8mb4_0900_bin */;

CREATE TABLE "Session" (
    "id" VARCHAR(700) NOT NULL,
    "userId" INT NOT NULL,
    "expiresAt" DATETIME(3) NOT NULL,
    PRIMARY KEY ("id"),
    INDEX "Session_userId_idx" ("userId"),
    INDEX "Session_expiresAt_idx" ("expiresAt"),
    CONSTRAINT "Session_userId_fkey" FOREIGN KEY ("userId") REFERENCES "User" ("id") ON DELETE CASCADE
) ENGINE = InnoDB ROW_FORMAT = DYNAMIC
  CHARACTER SET utf8mb4 /*M!100202 COLLATE utf8mb4_nopad_bin */ /*!80017 COLLATE utf8mb4_0900_bin */;

CREATE TABLE "RefreshToken" (
    "hash" VARCHAR(700) NOT NULL,
    "sessionId" VARCHAR(700) NOT NULL,
    "used" BOOLEAN NOT NULL,
    "usedAt" DATETIME(3),
    "expiresAt" DATETIME(3) NOT NULL,
    PRIMARY KEY ("hash"),
    INDEX "RefreshToken_sessionId_idx" ("sessionId"),
    INDEX "RefreshToken_expiresAt_idx" ("expiresAt"),
    CONSTRAINT "RefreshToken_sessionId_fkey" FOREIGN KEY ("sessionId") REFERENCES "Session" ("id") ON DELETE CASCADE
) ENGINE = InnoDB ROW_FORMAT = DYNAMIC
  CHARACTER SET utf8mb4 /*M!100202 COLLATE utf8mb4_nopad_bin */ /*!80017 COLLATE utf8mb4_0900_bin */;

CREATE TABLE "ApiKey" (
    "id" INT NOT NULL AUTO_INCREMENT,
    "userId" INT NOT NULL,
    "name" LONGTEXT NOT NULL,
    "prefix" LONGTEXT NOT NULL,
    "hash" VARCHAR(700) NOT NULL,
    "createdAt" DATETIME(3) NOT NULL,
    PRIMARY KEY ("id"),
    UNIQUE INDEX "ApiKey_hash_key" ("hash"),
    INDEX "ApiKey_userId_idx" ("userId"),
    CONSTRAINT "ApiKey_userId_fkey" FOREIGN KEY ("userId") REFERENCES "User" ("id") ON DELETE CASCADE
) ENGINE = InnoDB ROW_FORMAT = DYNAMIC
  CHARACTER SET utf8mb4 /*M!100202 COLLATE utf8mb4_nopad_bin */ /*!80017 COLLATE utf8mb4_0900_bin */;

CREATE TABLE "MailToken" (
    "hash" VARCHAR(700) NOT NULL,
    "userId" INT NOT NULL,
    "purpose" ENUM('RESET', 'VERIFY') NOT NULL,
    "email" LONGTEXT NOT NULL,
    "expiresAt" DATETIME(3) NOT NULL,
    PRIMARY KEY ("hash"),
    INDEX "MailToken_userId_idx" ("userId"),
    CONSTRAINT "MailToken_userId_fkey" FOREIGN KEY ("userId") REFERENCES "User" ("id") ON DELETE CASCADE
) ENGINE = InnoDB ROW_FORMAT = DYNAMIC
  CHARACTER SET utf8mb4 /*M!100202 COLLATE utf8mb4_nopad_bin */ /*!80017 COLLATE utf8mb4_0900_bin */;

CREATE TABLE "PhoneCode" (
    "mobile" VARCHAR(700) NOT NULL,
    "hash" LONGTEXT NOT NULL,
    "wrongTries" INT NOT NULL,
    "expiresAt" DATETIME(3) NOT NULL,
    PRIMARY KEY ("mobile")
) ENGINE = InnoDB ROW_FORMAT = DYNAMIC
  CHARACTER SET utf8mb4 /*M!100202 COLLATE utf8mb4_nopad_bin */ /*!80017 COLLATE utf8mb4_0900_bin */;

CREATE TABLE "Attempt" (
    "key" VARCHAR(700) NOT NULL,
    "points" INT NOT NULL,
    "expiresAt" DATETIME(3) NOT NULL,
    PRIMARY KEY ("key"),
    INDEX "Attempt_expiresAt_idx" ("expiresAt")
) ENGINE = InnoDB ROW_FORMAT = DYNAMIC
  CHARACTER SET utf8mb4 /*M!100202 COLLATE utf8mb4_nopad_bin */ /*!80017 COLLATE utf8mb4_0900_bin */;

CREATE TABLE "Upload" (
    "id" INT NOT NULL AUTO_INCREMENT,
    "restId" VARCHAR(700) NOT NULL,
    "name" LONGTEXT NOT NULL,
    "type" LONGTEXT NOT NULL,
    "size" BIGINT NOT NULL,
    "createdAt" DATETIME(3) NOT NULL,
    "isCover" BOOLEAN NOT NULL DEFAULT false,
    PRIMARY KEY ("id"),
    UNIQUE INDEX "Upload_restId_key" ("restId")
) ENGINE = InnoDB ROW_FORMAT = DYNAMIC
  CHARACTER SET utf8mb4 /*M!100202 COLLATE utf8mb4_nopad_bin */ /*!80017 COLLATE utf8mb4_0900_bin */;

CREATE TABLE "Change" (
    "id" BIGINT NOT NULL AUTO_INCREMENT,
    "subject" ENUM('ALBUM', 'ARTICLE', 'SKU', 'TODO', 'ORDER', 'CHECKOUT') NOT NULL,
    "restId" LONGTEXT NOT NULL,
    "before" LONGTEXT,
    "after" LONGTEXT,
    "createdAt" DATETIME(3) NOT NULL,
    PRIMARY KEY ("id")
) ENGINE = InnoDB ROW_FORMAT = DYNAMIC
  CHARACTER SET utf8mb4 /*M!100202 COLLATE utf8mb4_nopad_bin */ /*!80017 COLLATE utf8mb4_0900_bin */;

CREATE TABLE "Revision" (
    "id" INT NOT NULL AUTO_INCREMENT,
    "type" VARCHAR(64) NOT NULL,
    "recordId" INT NOT NULL,
    "recordRestId" VARCHAR(700) NOT NULL,
    "action" ENUM('UPDATED', 'DELETED') NOT NULL,
    "byId" INT,
    "createdAt" DATETIME(3) NOT NULL,
    "links" LONGTEXT NOT NULL,
    "fields" LONGTEXT NOT NULL,
    PRIMARY KEY ("id"),
    INDEX "Revision_type_recordRestId_id_idx" ("type", "recordRestId", "id"),
    INDEX "Revision_action_id_idx" ("action", "id")
) ENGINE = InnoDB ROW_FORMAT = DYNAMIC
  CHARACTER SET utf8mb4 /*M!100202 COLLATE utf8mb4_nopad_bin */ /*!80017 COLLATE utf8mb4_0900_bin */;

CREATE TABLE "Timer" (
    "kind" VARCHAR(64) NOT NULL,
    "key" VARCHAR(700) NOT NULL,
    "dueAt" DATETIME(3) NOT NULL,
    "tries" INT NOT NULL DEFAULT 0,
    "claim" LONGTEXT,
    PRIMARY KEY ("kind", "key"),
    INDEX "Timer_kind_dueAt_idx" ("kind", "dueAt")
) ENGINE = InnoDB ROW_FORMAT = DYNAMIC
  CHARACTER SET utf8mb4 /*M!100202 COLLATE utf8mb4_nopad_bin */ /*!80017 COLLATE utf8mb4_0900_bin */;

CREATE TABLE "Counter" (
    "name" VARCHAR(700) NOT NULL,
    "value" BIGINT NOT NULL,
    PRIMARY KEY ("name")
) ENGINE = InnoDB ROW_FORMAT = DYNAMIC
  CHARACTER SET utf8mb4 /*M!100202 COLLATE utf8mb4_nopad_bin */ /*!80017 COLLATE utf8mb4_0900_bin */;

CREATE TRIGGER "Album_insert_count" AFTER INSERT ON "Album" FOR EACH ROW
    UPDATE "Counter" SET "value" = "value" + 1
    WHERE "name" = 'rows:Album';
CREATE TRIGGER "Album_delete_count" AFTER DELETE ON "Album" FOR EACH ROW
    UPDATE "Counter" SET "value" = "value" - 1
    WHERE "name" = 'rows:Album';
CREATE TRIGGER "Artist_insert_count" AFTER INSERT ON "Artist" FOR EACH ROW
    UPDATE "Counter" SET "value" = "value" + 1
    WHERE "name" = 'rows:Artist';
CREATE TRIGGER "Artist_delete_count" AFTER DELETE ON "Artist" FOR EACH ROW
    UPDATE "Counter" SET "value" = "value" - 1
    WHERE "name" = 'rows:Artist';
CREATE TRIGGER "Sku_insert_count" AFTER INSERT ON "Sku" FOR EACH ROW
    UPDATE "Counter" SET "value" = "value" + 1
    WHERE "name" = concat('rows:Sku:', NEW."kind");
CREATE TRIGGER "Sku_update_count" AFTER UPDATE ON "Sku" FOR EACH ROW
    UPDATE "Counter" SET "value" = "value" + if("name" = concat('rows:Sku:', NEW."kind"), 1, -1)
    WHERE OLD."kind" <> NEW."kind" AND "name" IN (concat('rows:Sku:', OLD."kind"), concat('rows:Sku:', NEW."kind"));
CREATE TRIGGER "Sku_delete_count" AFTER DELETE ON "Sku" FOR EACH ROW
    UPDATE "Counter" SET "value" = "value" - 1
    WHERE "name" = concat('rows:Sku:', OLD."kind");
CREATE TRIGGER "Article_insert_count" AFTER INSERT ON "Article" FOR EACH ROW
    UPDATE "Counter" SET "value" = "value" + 1
    WHERE "name" = concat('rows:Article:', NEW."state");
CREATE TRIGGER "Article_update_count" AFTER UPDATE ON "Article" FOR EACH ROW
    UPDATE "Counter" SET "value" = "value" + if("name" = concat('rows:Article:', NEW."state"), 1, -1)
    WHERE OLD."state" <> NEW."state" AND "name" IN (concat('rows:Article:', OLD."state"), concat('rows:Article:', NEW."state"));
CREATE TRIGGER "Article_delete_count" AFTER DELETE ON "Article" FOR EACH ROW
    UPDATE "Counter" SET "value" = "value" - 1
    WHERE "name" = concat('rows:Article:', OLD."state");

-- Stock follows the placed orders, whoever writes them.
CREATE TRIGGER "Order_insert_stock" AFTER INSERT ON "Order" FOR EACH ROW
    UPDATE "Sku" SET "remainingStock" = "remainingStock" - NEW."quantity", "orderedStock" = "orderedStock" + NEW."quantity"
    WHERE "id" = NEW."skuId" AND NEW."status" = 'PLACED';
CREATE TRIGGER "Order_update_stock" AFTER UPDATE ON "Order" FOR EACH ROW BEGIN
    IF OLD."status" <> NEW."status" OR OLD."quantity" <> NEW."quantity" OR OLD."skuId" <> NEW."skuId" THEN
        UPDATE "Sku" SET "remainingStock" = "remainingStock" + OLD."quantity", "orderedStock" = "orderedStock" - OLD."quantity"
        WHERE "id" = OLD."skuId" AND OLD."status" = 'PLACED';
        UPDATE "Sku" SET "remainingStock" = "remainingStock" - NEW."quantity", "orderedStock" = "orderedStock" + NEW."quantity"
        WHERE "id" = NEW."skuId" AND NEW."status" = 'PLACED';
    END IF;
END;
CREATE TRIGGER "Order_delete_stock" AFTER DELETE ON "Order" FOR EACH ROW
    UPDATE "Sku" SET "remainingStock" = "remainingStock" + OLD."quantity", "orderedStock" = "orderedStock" - OLD."quantity"
    WHERE "id" = OLD."skuId" AND OLD."status" = 'PLACED';

INSERT INTO "User" ("id", "name", "role", "createdAt") VALUES (0, 'Local owner', 'ADMIN', '1970-01-01');

-- The key of the change log's cursors is random.
INSERT INTO "Counter" ("name", "value") VALUES
    ('revision', 0), ('changesPruned', 0), ('lastPlainCursor', 0),
    ('restId:Album', 0), ('restId:Article', 0), ('restId:Sku', 0), ('restId:Todo', 0),
    ('rows:Album', 0), ('rows:Article:DRAFT', 0), ('rows:Article:PUBLISHED', 0), ('rows:Artist', 0),
    ('rows:Sku:REGULAR', 0), ('rows:Sku:SALE', 0),
    ('cursorKey:1', conv(hex(random_bytes(6)), 16, 10)),
    ('cursorKey:2', conv(hex(random_bytes(6)), 16, 10)),
    ('cursorKey:3', conv(hex(random_bytes(6)), 16, 10));
