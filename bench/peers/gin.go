// Gin and GORM on Gimlet's own tables. Usage: gin PORT FILE
package main

import (
	"crypto/sha256"
	"encoding/base64"
	"errors"
	"math"
	"os"
	"strconv"
	"time"

	"github.com/gin-gonic/gin"
	"github.com/jinzhu/gorm"
	_ "github.com/mattn/go-sqlite3"
)

type Album struct {
	RestID string  `gorm:"column:restId" json:"id"`
	Title  string  `json:"title"`
	Artist string  `json:"artist"`
	Cents  int64   `gorm:"column:price" json:"-"`
	Price  float64 `gorm:"-" json:"price"`
}

type Sku struct {
	ID        int64
	SalePrice int64 `gorm:"column:salePrice"`
	Remaining int64 `gorm:"column:remainingStock"`
	Limit     int64 `gorm:"column:perBuyerLimit"`
}

// A sale as its route shows it.
type Sale struct {
	RestID    int64     `gorm:"column:restId" json:"sku_id"`
	Title     string    `json:"sku_title"`
	Image     string    `json:"sku_image"`
	SalePrice Money     `gorm:"column:salePrice" json:"cost_price"`
	ListPrice Money     `gorm:"column:listPrice" json:"sku_price"`
	Initial   int64     `gorm:"column:initialStock" json:"raw_stock"`
	Remaining int64     `gorm:"column:remainingStock" json:"stock_count"`
	Created   time.Time `gorm:"column:createdAt" json:"create_time"`
	Starts    time.Time `gorm:"column:startsAt" json:"start_time"`
	Ends      time.Time `gorm:"column:endsAt" json:"end_time"`
	Key       string    `gorm:"column:saleKey" json:"exposed_key"`
}

func (sale Sale) isLive(now time.Time) bool {
	return sale.Remaining > 0 && !sale.Starts.After(now) && (sale.Ends.IsZero() || sale.Ends.After(now))
}

// In cents.
type Money int64

func (cents Money) MarshalJSON() ([]byte, error) {
	return strconv.AppendFloat(nil, float64(cents)/100, 'f', -1, 64), nil
}

type Order struct {
	ID        int64  `json:"id"`
	SkuID     int64  `gorm:"column:skuId" json:"sku_id"`
	BuyerID   int64  `gorm:"column:buyerId" json:"-"`
	Quantity  int64  `json:"quantity"`
	UnitPrice int64  `gorm:"column:unitPrice" json:"unit_price"`
	Status    string `json:"status"`
	Created   string `gorm:"column:createdAt" json:"created_at"`
}

type ApiKey struct {
	UserID int64 `gorm:"column:userId"`
}

func (Album) TableName() string  { return "Album" }
func (Sku) TableName() string    { return "Sku" }
func (Sale) TableName() string   { return "Sku" }
func (Order) TableName() string  { return "Order" }
func (ApiKey) TableName() string { return "ApiKey" }

func open(connections int) *gorm.DB {
	db, err := gorm.Open("sqlite3", os.Args[2]+"?_journal_mode=WAL&_synchronous=FULL&_txlock=immediate&_foreign_keys=on")
	if err != nil {
		panic(err)
	}
	db.DB().SetMaxOpenConns(connections)
	db.DB().SetMaxIdleConns(connections)
	return db
}

// One transaction for each purchase. The table's trigger takes the stock.
func purchase(db *gorm.DB, restID string, buyerID int64) (order Order, err error) {
	err = db.Transaction(func(tx *gorm.DB) error {
		var sku Sku
		var held struct{ Units int64 }
		if err := tx.Select("id, salePrice, remainingStock, perBuyerLimit").Where("restId = ?", restID).Take(&sku).Error; err != nil {
			return err
		}
		placed := tx.Table("Order").Where("buyerId = ? AND skuId = ? AND status = 'PLACED'", buyerID, sku.ID)
		if err := placed.Select("coalesce(sum(quantity), 0) AS units").Scan(&held).Error; err != nil {
			return err
		}
		if sku.Remaining < 1 || held.Units >= sku.Limit {
			return errors.New("refused")
		}
		order = Order{SkuID: sku.ID, BuyerID: buyerID, Quantity: 1, UnitPrice: sku.SalePrice, Status: "PLACED", Created: time.Now().UTC().Format(time.RFC3339)}
		return tx.Create(&order).Error
	})
	return
}

func main() {
	reader, writer := open(4), open(1)
	albums := reader.Select("restId, title, artist, price")
	sales := reader.Select("restId, title, image, salePrice, listPrice, initialStock, remainingStock, createdAt, startsAt, endsAt, saleKey")
	gin.SetMode(gin.ReleaseMode)
	router := gin.New()
	router.Use(gin.Recovery())

	authenticate := func(c *gin.Context) {
		var key ApiKey
		sum := sha256.Sum256([]byte(c.GetHeader("X-API-Key")))
		if reader.Select("userId").Where("hash = ?", base64.RawURLEncoding.EncodeToString(sum[:])).Take(&key).Error != nil {
			c.AbortWithStatus(401)
		}
		c.Set("user", key.UserID)
	}
	sendAlbum := func(c *gin.Context) {
		var album Album
		if albums.Where("restId = ?", c.Param("id")).Take(&album).Error != nil {
			c.IndentedJSON(404, gin.H{"message": "album not found"})
			return
		}
		album.Price = float64(album.Cents) / 100
		c.IndentedJSON(200, album)
	}

	router.GET("/ping", func(c *gin.Context) { c.JSON(200, gin.H{"message": "pong"}) })
	router.GET("/albums/:id", sendAlbum)
	router.GET("/albums", func(c *gin.Context) {
		page, _ := strconv.Atoi(c.Query("page"))
		size, _ := strconv.Atoi(c.Query("page_size"))
		var rows []Album
		if err := albums.Order("createdAt, id").Offset((page - 1) * size).Limit(size).Find(&rows).Error; err != nil {
			c.AbortWithStatus(500)
			return
		}
		for index := range rows {
			rows[index].Price = float64(rows[index].Cents) / 100
		}
		c.IndentedJSON(200, rows)
	})
	router.PATCH("/albums/:id", authenticate, func(c *gin.Context) {
		var sent Album
		if c.BindJSON(&sent) != nil {
			return
		}
		if writer.Model(&Album{}).Where("restId = ?", c.Param("id")).Update("price", int64(math.Round(sent.Price*100))).Error != nil {
			c.AbortWithStatus(500)
			return
		}
		sendAlbum(c)
	})
	router.GET("/seckillskus/:id", func(c *gin.Context) {
		var sale Sale
		if sales.Where("restId = ? AND kind = 'SALE'", c.Param("id")).Take(&sale).Error != nil {
			c.JSON(404, gin.H{"code": 1, "msg": "sale not found"})
			return
		}
		if !sale.isLive(time.Now()) {
			sale.Key = ""
		}
		c.JSON(200, gin.H{"code": 0, "msg": "success", "data": sale})
	})
	router.POST("/seckillskus/:id/orders", authenticate, func(c *gin.Context) {
		order, err := purchase(writer, c.Param("id"), c.GetInt64("user"))
		if err != nil {
			c.JSON(409, gin.H{"code": 1, "msg": err.Error()})
			return
		}
		c.JSON(200, gin.H{"code": 0, "msg": "success", "data": order})
	})
	panic(router.Run("127.0.0.1:" + os.Args[1]))
}
