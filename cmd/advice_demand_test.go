package cmd_test

import (
	"encoding/binary"
	"fmt"
	"strings"
)

const (
	abc     = "content,popularity|A,3|B,2|C,1"
	pairs   = "requested,offered,utility|A,B,0.5|B,C,1"
	asPairs = "contents 3 relations 2 related 0.5"
	upTo06  = `schemes=[{policy="popular",serving="deliver",max_utility=0.6}]`
	matrix  = ",A,B,C|A,1,0.5,0|B,0,1,1|C,0,0,1"
	// A and B point the same way, and so do the first two rows of the array.
	abcVectors = "content,d0,d1|A,1,0|B,2,0|C,0,1"
	asVectors  = "contents 3 relations 2"

	crawl   = "vidAAAAAAA1\tup\t100\tMusic\t60\t100\t4.5\t3\t1\tvidBBBBBBB2|vidBBBBBBB2\tup\t100\tMusic\t30\t100\t4.5\t3\t1"
	ratings = "1,1,5,999999999|1,2,5,999999999|2,1,1,999999999|2,2,1,999999999"
	asPair  = "contents 2 relations 2"
)

// npyOf is abcVectors with no ids, or else what its header says.
func npyOf(kind, shape string) string {
	header := fmt.Sprintf("{'descr': '%s', 'fortran_order': False, 'shape': (%s), }\n", kind, shape)
	data, _ := binary.Append(append([]byte("\x93NUMPY\x01\x00"), byte(len(header)), 0), binary.LittleEndian, []byte(header))
	data, _ = binary.Append(data, binary.LittleEndian, []float32{1, 0, 2, 0, 0, 1})
	return string(data)
}

var (
	npy = npyOf("<f4", "3, 2")
	// One request for content 7, in the format oracleGeneral.
	oracle = "\x00\x00\x00\x00\x07\x00\x00\x00\x00\x00\x00\x00\x01\x00\x00\x00" + strings.Repeat("\xff", 8)
)

var adviceOnDemand = []adviceCase{
	{field("cosine-rounding catalog catalog.file=@catalog.csv relations.file=@neg.csv"), says("drop the negative ones"), asPrinted(""), gives("relations 1")},
	{field("foreign-user-ids run one requests.file=@log.csv"), says("no column user"), asPrinted("requests"), gives(oneHitIn3)},
	{field("foreign-user-ids run one requests.file=@ratings.csv"), says("go in turn"), asPrinted("requests"), gives(oneHitIn3)},
	{field("headerless-trace run one requests.file=@campus.dat"), says("has no header"), asPrinted("requests"), gives("requests 2 hard_hits 1")},
	{field("ignored-count-and-op run one requests.file=@count.csv"), says("as often as their column count"), asPrinted("requests"), gives(oneHitIn3)},
	{field("ignored-count-and-op run one requests.file=@op.csv"), says("is no read"), asPrinted("requests"), gives("requests 3 hard_hits 2")},
	{field("name-error-hub catalog catalog.file=@../more/unrelated.txt"), says("largest component is a single one"), asPrinted(""), gives("contents 2")},
	{field("name-error-hub run one catalog.file=@crawl.txt catalog.sizes=file cells.capacity=100MB"), says("give it in contents"), asPrinted(""), gives("misses 1")},
	{field("more run one requests.file=@when.csv"), says("no column time"), asPrinted("requests"), gives("requests 3 present_hours 2")},
	{field("more run one requests.file=@names.txt"), says("no header with the columns"), asPrinted("requests"), gives(oneHitIn3)},
	{field("more run one requests.file=@hits.csv"), says("each row is one request"), asPrinted("requests"), gives("requests 1")},
	{field("more run one requests.file=@half.csv"), says("must be a whole number of requests"), asPrinted("requests"), gives("requests 1")},
	{field("more catalog catalog.file=@bits.csv catalog.sizes=file"), says("may mean bits"), asPrinted("catalog"), gives("size 8000000")},
	{field("more catalog relations.file=@square.txt"), says("with no ids above them"), asPrinted(""), gives("contents 4 relations 2")},
	{field("more catalog relations.file=@square.txt catalog.count=4"), says("read as a matrix"), asPrinted("relations"), gives("relations 2")},
	{field("more catalog relations.model=embeddings relations.file=@square.txt"), says("vectors with no ids"), asPrinted(""), gives("contents 4")},

	{catalog("vidAAAAAAA1\tup\t100\t7\t60\t100\t4.5\t3\t1"), says("set catalog.format"), set("catalog.format=youtube"), gives("contents 1 popularity 100")},
	{catalog(""), file("catalog/a", abc), file("catalog/b", crawl), says("give one file, or set"), set("catalog.format=youtube"), gives(asPair), set("catalog.file=@catalog/a"), gives("contents 3")},
	{catalog(""), file("catalog/a", "content,hits|A,1"), file("catalog/b", "x"), says("to learn what it lacks"), set("catalog.file=@catalog/a"), says("no column popularity"), asPrinted("catalog", "hits"), gives("contents 1")},
	{catalog(abc, "catalog.neighbours=1"), says("apply only to"), set("catalog.neighbours"), gives("contents 3")},
	{catalog(abc, "catalog.component=largest"), says("needs relations from a file"), relations(pairs), gives(asPairs), set("catalog.component"), gives("contents 3")},
	{catalog(ratings, "catalog.sizes=file"), says("has no sizes"), set("catalog.sizes=lognormal"), gives(asPair)},
	{catalog(crawl, "catalog.columns={content=1}"), says("no named columns"), set("catalog.columns"), gives(asPair)},
	{catalog(crawl + "|vidCCCCCCC3\tup\t1\tMusic\t1\t1\t1\t1\t1"), says("kept the largest"), asPrinted("catalog"), gives("contents 3")},
	{catalog(crawl), edit("\t1\tvidBBBBBBB2", "\t1"), says("or check the relations"), relations("requested,offered|vidAAAAAAA1,vidBBBBBBB2"), gives("contents 2 relations 1")},
	{catalog("who,what,stars,when|" + ratings), says("the header lacks userId"), asPrinted("catalog", "who", "what", "stars"), gives(asPair)},
	{catalog(abc + "|A,1"), says("listed twice"), edit("|A,1", ""), gives("contents 3 popularity 2")},
	{catalog("content,popularity,length|A,1,8", "catalog.sizes=file"), says("no column size"), asPrinted("catalog", "length"), gives("size 8")},
	{catalog("content,popularity,size,user|A,1,,0", "catalog.sizes=file"), says("gives its size"), edit(",,", ",8,"), gives("size 8")},
	{catalog("content,popularity,size,user|A,1,8,|A,1,9,0", "catalog.sizes=file"), says("give it one size"), edit("9", "8"), gives("size 8")},
	{requests(log3), catalog("content,popularity,size|A,1,500|B,1,800", "catalog.sizes=file", "cells.capacity=100B"), says("no content fits"), set("cells.capacity=2kB"), gives(asLog3)},
	{requests(log3), cells("x,y,disk|500,500,2kB", `cells.columns={capacity="disk"}`, "cells.capacity"), says("the contents have no size"), set("catalog.mean_size=1kB"), gives(asLog3)},
	{requests("content|vidAAAAAAA1"), catalog(crawl, "catalog.sizes=file", "cells.capacity=1MB"), says("cannot be in bytes"),
		file("catalog2", "vidAAAAAAA1\t60\t900|vidBBBBBBB2\t30\t400"), set("catalog.file=@catalog*"), gives("backhaul_bytes 900")},
	{requests("content|vidAAAAAAA1"), catalog(crawl, "catalog.sizes=file", "links.sharing=true"), says("cannot time their downloads"), asPrinted(""), gives("requests 1")},
	{requests("content|vidAAAAAAA1"), catalog(crawl, "catalog.sizes=file"), says("stands in for size"), file("catalog2", "vidAAAAAAA1\t60\t900|vidBBBBBBB2\t30\t400"), set("catalog.file=@catalog*"), gives("backhaul_bytes 900")},

	{catalog(abc), relations(pairs + "|A,D,1"), says("unknown content"), file("catalog", abc+"|D,1"), gives("relations 3")},
	{relations("requested,offered|0,3", "catalog.count=3"), says("raise catalog.count"), set("catalog.count=4"), gives("relations 1")},
	{catalog(abc), relations("requested,offered,utility,user|A,B,0.5,|B,C,1,|A,B,0.5,5", "users.positions", "users.count=1"), says("unknown user"), asPrinted("relations"), gives(asPairs), set("users.count=6"), gives(asPairs)},
	{catalog(abc), relations(pairs), edit("utility", "sim"), says("no column utility"), asPrinted("relations"), gives(asPairs)},
	{catalog(abc), relations(pairs + "|A,B,0.7"), says("keep one of the rows"), edit("|A,B,0.7", ""), gives(asPairs)},
	{catalog(abc), relations(pairs), edit("0.5", "50"), says("it is a probability"), edit("50", "0.5"), gives(asPairs)},
	{catalog(abc), relations(pairs, "relations.utility=0", upTo06), says("is above U_max"), set("schemes.max_utility=1"), gives(asPairs)},
	{catalog(ratings, "relations.utility=0", upTo06), says("above a scheme's max_utility"), set("schemes.max_utility=1"), gives(asPair)},
	{catalog(abc), relations(matrix, "relations.format=matrix", "relations.columns={requested=1}"), says("no meaning for a matrix"), set("relations.columns"), gives(asPairs)},
	{catalog(abc), relations("#", "relations.format=matrix"), says("holds no rows of numbers"), file("b", matrix), set("relations.file=@b"), gives(asPairs)},
	{catalog(abc), relations("=A=B=C|A=1=0.5=0|B=0=1=1|C=0=0=1", "relations.format=matrix"), says("or set separator"), set("relations.separator=="), gives(asPairs)},
	{catalog(abc), relations("B,0,1,1|A,1,0.5,0|C,0,0,1", "relations.format=matrix"), says("need ids too"), edit("B,0,1,1", ",A,B,C|B,0,1,1"), gives(asPairs)},
	{relations("1 0|1 0|0 1", "catalog.count=2", "relations.format=matrix"), says("if the rows are vectors"), asPrinted(""), set("relations.format"), says("vectors with no ids"), asPrinted(""), gives(asVectors)},

	{catalog(abc), vectors(abcVectors + "|A,0,1"), says("a second vector"), edit("|A,0,1", ""), gives(asVectors)},
	{catalog(abc), vectors("content,d0,d1|a,1,0|b,2,0|c,0,1"), says("have the same ids"), file("relations", abcVectors), gives(asVectors)},
	{catalog(abc), vectors(abcVectors, "relations.columns={content=2}"), says("or nowhere"), asPrinted("relations"), gives(asVectors), set("relations.columns"), gives(asVectors)},
	{vectors("0,1,0|1,2,0|2,0,1", "catalog.count=3"), edit("|1,", "|01,"), says("is read as the ids"), asPrinted("relations"), gives(asVectors)},
	{catalog(abc), vectors("content,d0,d1,views|A,1,0,90|B,2,0,80|C,0,1,70"), says("also views"), file("relations", abcVectors), gives(asVectors)},
	{catalog(`content,popularity|A,1|"B,b",1|C,1`), vectors("content,d0,d1|A,1,0|B,b,2,0|C,0,1"), says("but most have"), edit("|B,b,", `|"B,b",`), gives(asVectors)},
	{catalog("content,popularity,size|Z,1,0|A,1,1|B,1,1|C,1,1", "catalog.sizes=file"), vectors("0.5 1|1.0 0|2.0 0|0.0 1"), says("cannot be matched"), edit("Z,1,0|", "", "0.5 1|", ""), gives(asVectors)},
	{catalog("content,popularity|2,1|0,1|1,1"), vectors(npy), says("sort the catalog by them"), file("catalog", "content,popularity|0,1|1,1|2,1"), gives(asVectors)},
	{requests("content|C|A|B"), vectors(npy), says("order of their first requests"), catalog(abc), gives("requests 3 soft_hits 1")},
	{catalog(abc), vectors(npy, "relations.decimal=point"), says("which is no text"), set("relations.decimal"), gives(asVectors)},
	{catalog(npy), says("only relations.file takes"), catalog(abc), vectors(npy), gives(asVectors)},
	{catalog(abc), vectors(npy[:20]), says("with numpy.save"), file("relations", npy), gives(asVectors)},
	{catalog(abc), vectors(npyOf("<c8", "3, 1")), says("with astype"), file("relations", npy), gives(asVectors)},
	{catalog(abc), vectors(npyOf("<f4", "6,")), says("two dimensions"), file("relations", npy), gives(asVectors)},
	{catalog(abc), vectors(npyOf("<f4", "3, 99999999")), says("fewer rows or columns"), file("relations", npy), gives(asVectors)},

	{requests(oracle, "requests.columns={content=1}"), says("which is no text"), set("requests.columns"), gives("requests 1")},
	{requests(oracle), catalog(abc), says("is for the unknown content"), file("catalog", abc+"|7,1"), gives("requests 1"), set("catalog.file"), gives("requests 1")},
	{requests(log3, "requests.file=@requests*"), file("requests2", "content|C"), says("only some of the files"), asPrinted("requests"), gives("requests 4"), set("requests.file=@requests"), gives(asLog3)},
	{requests("id,time,lbn|1,0,A|2,18,B|3,36,A"), says("if it numbers the requests"), asPrinted("requests"), gives(asLog3)},
	{requests("time,content,op|0,A,28|18,B,28|36,A,28"), says("is not known as one"), asPrinted("requests"), gives(asLog3)},
}

const (
	holdsA = "cell,content|0,A"
	asHeld = "requests 3 hard_hits 2"
	// The user is always in range, so this q is too low by a quarter.
	lowQ  = "cell,q|0,0.75"
	asLow = "mine_q_bias -0.25"
)

var adviceOnPlans = []adviceCase{
	{requests(log3), placement(holdsA, "schemes.file"), says("needs the key file"), set("schemes.file=@schemes"), gives(asHeld)},
	{requests(log3), placement("cell,content"), says("the table has no rows"), file("schemes", holdsA), gives(asHeld)},
	{requests(log3), placement(holdsA + "|0,A"), says("already holds"), file("schemes", holdsA), gives(asHeld)},
	{requests(log3), placement(holdsA+"|0,B", "cells.capacity=1"), says("over capacity"), set("cells.capacity=2"), gives("hard_hits 3"), edit("|0,B", ""), gives(asHeld)},
	{requests(log3), placement("cell,content|0,0"), says("use the ids that"), file("schemes", holdsA), gives(asHeld)},
	{requests(log3), placement("cell,content,scheme|0,A,x|0,B,y"), says("several schemes"), set("schemes.scheme=x"), gives(asHeld)},
	{requests(log3), placement("cell,content,scheme|0,A,x", "schemes.scheme=y"), says(`such as ["x"]`), set("schemes.scheme=x"), gives(asHeld)},
	{requests(log3), placement("cell,content,replication|0,A,first"), says("is no whole number"), edit("first", "0"), gives(asHeld)},
	{requests(log3), placement("cell,content,replication|0,A,0", "replications=2"), says("no row is of replication 1"), set("replications=1"), gives(asHeld), edit("A,0", "A,0|0,A,1"), gives(asHeld)},
	{requests(log3), placement(holdsA, "replications=2", "cells.range=[100,200]"), says("unfair to a placement"), asPrinted(""), gives(asHeld), edit("cell,content|0,A", "cell,content,replication|0,A,0|0,A,1"), gives(asHeld)},

	{assumption("cell,q"), says("the table has no rows"), file("assumptions", lowQ), gives(asLow)},
	{assumption("user,cell,q|ann,0,0.75"), says("is not in the scenario"), edit("ann", "0"), gives(asLow)},
	{assumption("cell,q|0,75"), says("not a percentage"), edit("75", "0.75"), gives(asLow)},
	{assumption("ue,cell,q|0,0,0.75|1,0,0.75", "users.positions=[[500,500],[500,501]]"), says("already gives this q"), edit("ue", "user"), gives(asLow), edit("|1,0,0.75", ""), gives(asLow)},
}
