// Package recommender owns what users want and what they will take instead:
// the catalog, popularity, the relations u_kn between contents, demand over
// time, and how a request that misses is served. Contents count from 0.
package recommender
