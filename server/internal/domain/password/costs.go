package password

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"golang.org/x/crypto/bcrypt"
)

// Ceilings on an imported hash, which keep one check to a second or two and to maxMemoryKiB.
const (
	maxBcryptCost     = 14
	maxShaCryptRounds = 1_000_000
	maxPBKDF2Rounds   = 2_000_000
	maxImportedLanes  = 16
	// maxScryptKiB bounds the memory that all of scrypt's passes go through together.
	maxScryptKiB = 4 * maxMemoryKiB
)

// number reads digits. Too many give 2^31-1, which every bound refuses.
func number(digits string) int64 {
	n, _ := strconv.ParseInt(digits, 10, 32)
	return n
}

func outside(what string, n, least, most int64) string {
	if n < least || n > most {
		return fmt.Sprintf("%s is %d; only %d to %d can be imported", what, n, least, most)
	}
	return ""
}

func bcryptExcess(parts []string) string {
	return outside("cost", number(parts[1]), int64(bcrypt.MinCost), maxBcryptCost)
}

func argonExcess(parts []string) string {
	return cmp.Or(
		outside("memory in KiB", number(parts[1]), 8, maxMemoryKiB),
		outside("number of passes", number(parts[2]), 1, maxPasses),
		outside("parallelism", number(parts[3]), 1, maxImportedLanes))
}

func scryptExcess(parts []string) string {
	return scryptCostExcess(number(parts[1]), number(parts[2]), number(parts[3]))
}

func yescryptExcess(parts []string) string {
	const digits = "./0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghij"
	value := func(digit string) int64 { return int64(strings.Index(digits, digit)) + 1 }
	// The library takes no smaller cost.
	return cmp.Or(outside("cost", value(parts[1]), 10, 18), scryptCostExcess(value(parts[1]), value(parts[2]), 1))
}

func scryptCostExcess(logN, r, p int64) string {
	if excess := cmp.Or(outside("cost", logN, 1, 20), outside("block size", r, 1, 32), outside("parallelism", p, 1, maxImportedLanes)); excess != "" {
		return excess
	}
	memoryKiB := r << logN / 8
	return cmp.Or(outside("memory in KiB", memoryKiB, 0, maxMemoryKiB), outside("memory in KiB times parallelism", memoryKiB*p, 0, maxScryptKiB))
}

// pbkdf2Excess counts the rounds again for each digest's length of key, as PBKDF2 does.
func pbkdf2Excess(parts []string) string {
	digestBytes := max(number(parts[1])/8, 20)
	blocks := (int64(len(parts[3]))*3/4 + digestBytes - 1) / digestBytes
	return outside("number of rounds", number(parts[2]), 1, maxPBKDF2Rounds/blocks)
}

func shaCryptExcess(parts []string) string {
	return outside("number of rounds", number(cmp.Or(parts[1], "5000")), 1000, maxShaCryptRounds)
}
