export interface Example {
  query: string;
  variables?: string;
}

/** The tabs that GraphiQL opens with. A test runs each of them against the sample data. */
export const EXAMPLES: Example[] = [
  {
    query: `# Welcome to Gimlet. Press the play button.
# The other tabs have more examples.
query Shop {
  albums(first: 2) {
    nodes {
      title
      cover(width: 320)
      recordedBy { name }
      genres { name }
      offer { kind salePrice remainingStock }
      articles { nodes { title } }
    }
    facets {
      genres { genre { name } count }
      minPrice
      maxPrice
    }
  }
}
`,
  },
  {
    query: `# Search ignores case and accents.
# The variables are below.
query Search($words: String) {
  articles(filter: { search: $words }) {
    nodes {
      title
      introduction
      categories { name }
    }
  }
}
`,
    variables: '{ "words": "jazz" }',
  },
  {
    query: `# Try a blank title and a negative price:
# userErrors will name both mistakes.
mutation AddAlbum {
  albumCreate(
    input: {
      title: "Kind of Blue"
      artist: "Miles Davis"
      price: "24.99"
    }
  ) {
    album { id restId title price }
    userErrors { code field message }
  }
}
`,
  },
  {
    query: `# Buys a unit of the sample sale. With the
# same key, a retry gets the same order.
mutation Buy {
  skuPurchase(
    input: { skuId: 1, idempotencyKey: "a" }
  ) {
    order { total sku { remainingStock } }
    userErrors { code message }
  }
}
`,
  },
  {
    query: `# Leave this running, and buy elsewhere:
# curl -X POST \\
#   localhost:8080/seckillskus/1/orders
subscription Stock {
  skuStock(id: 1) { status remainingStock }
}
`,
  },
  {
    query: `# 1. Run SignUp, and copy the access token.
# 2. Put it under Headers, below:
#    { "Authorization": "Bearer TOKEN" }
# 3. Run Me. Without the header, you are
#    the local owner or a visitor.
mutation SignUp {
  signUp(
    input: {
      name: "New member"
      email: "member@example.com"
      password: "change this one"
    }
  ) {
    session { accessToken expiresAt }
    userErrors { field message }
  }
}

query Me {
  viewer { name email role }
}
`,
  },
];
