"""Arithmetic, trigonometry, rounding, bits and random numbers."""

from pyspark.sql.classic.column import Column, ColumnOrName
from pyspark.sql.functions._calls import invoke, lit, number, optional, unary

abs = unary("abs")
acos = unary("acos")
acosh = unary("acosh")
asin = unary("asin")
asinh = unary("asinh")
atan = unary("atan")
atanh = unary("atanh")
bin = unary("bin")
bit_count = unary("bit_count")
bitmap_bit_position = unary("bitmap_bit_position")
bitmap_bucket_number = unary("bitmap_bucket_number")
bitmap_count = unary("bitmap_count")
cbrt = unary("cbrt")
cos = unary("cos")
cosh = unary("cosh")
cot = unary("cot")
csc = unary("csc")
degrees = unary("degrees")
exp = unary("exp")
expm1 = unary("expm1")
factorial = unary("factorial")
hex = unary("hex")
isnan = unary("isnan")
ln = unary("ln")
log10 = unary("log10")
log1p = unary("log1p")
log2 = unary("log2")
negative = unary("negative")
positive = unary("positive")
radians = unary("radians")
rint = unary("rint")
sec = unary("sec")
sign = unary("sign")
signum = unary("signum")
sin = unary("sin")
sinh = unary("sinh")
sqrt = unary("sqrt")
tan = unary("tan")
tanh = unary("tanh")
unhex = unary("unhex")


def atan2(col1: ColumnOrName | float, col2: ColumnOrName | float) -> Column:
    return invoke("atan2", number(col1), number(col2))


def hypot(col1: ColumnOrName | float, col2: ColumnOrName | float) -> Column:
    return invoke("hypot", number(col1), number(col2))


def pow(col1: ColumnOrName | float, col2: ColumnOrName | float) -> Column:
    return invoke("power", number(col1), number(col2))


def pmod(dividend: ColumnOrName | float, divisor: ColumnOrName | float) -> Column:
    return invoke("pmod", number(dividend), number(divisor))


def bit_get(col: ColumnOrName, pos: ColumnOrName) -> Column:
    return invoke("bit_get", col, pos)


def getbit(col: ColumnOrName, pos: ColumnOrName) -> Column:
    return invoke("getbit", col, pos)


def bitwise_not(col: ColumnOrName) -> Column:
    return invoke("~", col)


def bround(col: ColumnOrName, scale: ColumnOrName | int | None = None) -> Column:
    return invoke("bround", col, number(scale))


def round(col: ColumnOrName, scale: ColumnOrName | int | None = None) -> Column:
    return invoke("round", col, number(scale))


def ceil(col: ColumnOrName, scale: ColumnOrName | int | None = None) -> Column:
    return invoke("ceil", col, number(scale))


def ceiling(col: ColumnOrName, scale: ColumnOrName | int | None = None) -> Column:
    return invoke("ceiling", col, number(scale))


def floor(col: ColumnOrName, scale: ColumnOrName | int | None = None) -> Column:
    return invoke("floor", col, number(scale))


def conv(col: ColumnOrName, fromBase: Column | int, toBase: Column | int) -> Column:
    return invoke("conv", col, lit(fromBase), lit(toBase))


def e() -> Column:
    return invoke("e")


def pi() -> Column:
    return invoke("pi")


def nanvl(col1: ColumnOrName, col2: ColumnOrName) -> Column:
    return invoke("nanvl", col1, col2)


def rand(seed: Column | int | None = None) -> Column:
    return invoke("rand", optional(seed))


def randn(seed: Column | int | None = None) -> Column:
    return invoke("randn", optional(seed))


def shiftleft(col: ColumnOrName, numBits: Column | int) -> Column:
    return invoke("shiftleft", col, lit(numBits))


def shiftright(col: ColumnOrName, numBits: Column | int) -> Column:
    return invoke("shiftright", col, lit(numBits))


def shiftrightunsigned(col: ColumnOrName, numBits: Column | int) -> Column:
    return invoke("shiftrightunsigned", col, lit(numBits))


def try_add(left: ColumnOrName, right: ColumnOrName) -> Column:
    return invoke("try_add", left, right)


def try_divide(left: ColumnOrName, right: ColumnOrName) -> Column:
    return invoke("try_divide", left, right)


def try_mod(left: ColumnOrName, right: ColumnOrName) -> Column:
    return invoke("try_mod", left, right)


def try_multiply(left: ColumnOrName, right: ColumnOrName) -> Column:
    return invoke("try_multiply", left, right)


def try_subtract(left: ColumnOrName, right: ColumnOrName) -> Column:
    return invoke("try_subtract", left, right)


def uniform(min: Column | float, max: Column | float, seed: Column | int | None = None) -> Column:
    return invoke("uniform", lit(min), lit(max), optional(seed))


def width_bucket(v: ColumnOrName, min: ColumnOrName, max: ColumnOrName, numBucket: ColumnOrName | int) -> Column:
    return invoke("width_bucket", v, min, max, number(numBucket))


def log(arg1: ColumnOrName | float, arg2: ColumnOrName | None = None) -> Column:
    return invoke("ln", number(arg1)) if arg2 is None else invoke("log", lit(arg1), arg2)


negate, power, bitwiseNOT, toDegrees, toRadians = negative, pow, bitwise_not, degrees, radians
shiftLeft, shiftRight, shiftRightUnsigned = shiftleft, shiftright, shiftrightunsigned
