//! XPPAUT's files: what is read as it reads it, what gets a warning, and what is refused.
//!
//! What XPPAUT makes of each text was taken from its source, and from runs of `xppaut -silent`.

mod reading;

use blowup_compactify::{Overrides, WarningKind};
use reading::*;

#[test]
fn sums_and_shifts_are_expanded() {
    assert_same(
        "u[0..2]' = -u[j]*sum(0,2)of(shift(u0,i')^2)",
        "u[0..2]' = -u[j]*(u0^2 + u1^2 + u2^2)",
    );
    assert_same(
        "par n = 3 | x' = SUM(1, n + .5) OF (I'*x^i')",
        "x' = x + 2*x^2 + 3*x^3",
    );
    assert_same("x' = sum(2,1)of(x) + sum(-1.5,0)of(x)", "x' = 2*x");
    assert_same(
        "par a = 2, b = 3 | !c = 5 | x' = sum(0,2)of(shift(a,i'))",
        "x' = 10",
    );
    assert_same(
        "w = x^2 | x' = shift(y,1) | y' = shift(y,-1)",
        "x' = x^2 | y' = x",
    );
    assert_same("f(u) = u*i' | x' = sum(1,2)of(f(x))", "x' = 3*x");
    assert_same("x' = sum(1,2)of(i'*sum(1,3)of(i'))", "x' = 18");

    assert_refused("x' = shift(x,1)", "shift");
    assert_refused("x' = sum(1,x)of(1)", "not polynomial");
    assert_refused("x' = sum(1,n)of(x)", "unknown name `n`");
    assert_refused("x' = i'", "inside a sum");
}

#[test]
fn an_inner_sum_leaves_its_index_behind() {
    let text = "x' = sum(1,2)of(sum(1,3)of(1)*i')";
    assert_same(text, "x' = 18");
    assert_warned(text, WarningKind::Precedence, "i'");
}

#[test]
fn conditions_on_constants_are_decided() {
    for (condition, value) in [
        ("a>0", 1),
        ("a<1", 0),
        ("a<=1", 1),
        ("a>=2", 0),
        ("a==1", 1),
        ("a!=1", 0),
        ("a>-1", 1),
        ("(a>0)&(a<1)", 0),
        ("a>0|a<1", 1),
        ("not(a)", 0),
        ("not a<0", 1),
        ("(.1+.2)==.3", 1),
        ("pi>3.14159", 1),
        ("pi==pi", 1),
        ("exp(-800)>0", 1),
        ("heav(sqrt(2)-1.5)", 0),
    ] {
        let text = format!("par a = 1 | x' = if({condition})then(x^2)else(x) + ({condition})");
        assert_same(&text, ["x' = x", "x' = x^2 + 1"][value]);
    }

    assert_same("x' = if(0)then(sin(x)/0)else(x)", "x' = x");
    assert_same("u[1..2]' = if([j]==1)then(u2)else(0)", "u1' = u2 | u2' = 0");
    assert_same("x' = x | h = if(x>0)then(1)else(0) | g = x >", "x' = x");
}

#[test]
fn other_conditions_are_refused() {
    assert_refused("x' = if(x>0)then(exp(x))else(2)", "not polynomial");
    assert_refused("x' = if(a>0)then(1)else(2)", "unknown name `a`");
    assert_refused("x' = if(sqrt(2)^2==2)then(1)else(2)", "too close");
    assert_refused("x' = sin(pi)>0", "too close");
}

#[test]
fn comparisons_bind_as_in_xppaut_with_a_warning_where_that_shows() {
    for (formula, value, marked) in [
        ("2+1>1", "2", "2+1>1"),
        ("3-1&1", "2", "3-1&1"),
        ("not(2)>3", "1", "not(2)>3"),
        ("x*(3>2*2)", "2*x", "(3>2*2)"),
    ] {
        let text = format!("x' = {formula}");
        assert_same(&text, &format!("x' = {value}"));
        assert_warned(&text, WarningKind::Precedence, marked);
    }

    assert_quiet("par a = 1 | x' = if(a>0 & a<2)then(x)else(0)");
    assert_quiet("par a = 3 | x' = if(a-1>0)then(x)else(0)");
}

#[test]
fn statements_are_known_by_their_first_letters() {
    assert_same(
        "parm a=1 | nums b=2 | inits x=1 | auxil z=x | bndcond x-x' | sets s {a=2} | opt f | \
         x'=a*b*x | end | done. | x'=0",
        "x' = 2*x",
    );
    assert_same("x' = x | do not read on | x' = 0", "x' = x");
    assert_warned("x' = x | dne | x' = 0", WarningKind::Ignored, "dne");

    for misspelt in ["domian x > 0", "swep a", "bounds x > 0", "contraint x = 0"] {
        assert_refused(&format!("x' = x | {misspelt}"), "expected a statement");
    }
}

#[test]
fn an_array_may_count_down() {
    assert_same("u[2..1]' = [j]", "u2' = 2 | u1' = 1");
}

#[test]
fn our_statements_are_read_from_comments() {
    let text = "# blowup: domain x > 0 # why | x' = a*x | y' = y #blowup: weights y = 2 | \
                ## Blowup : sweep a = 0..1 | # blowup: constraint (y) = 0 | done";
    let plain = "domain x > 0 | x' = a*x | y' = y | weights y = 2 | sweep a | constraint y = 0";
    assert_same(text, plain);
    assert_quiet(text);
    assert_eq!(model(text).title(), None);

    assert_same(
        "u[1..2]' = 1 | # blowup: domain u[1..2] > 0",
        "x'=1 | y'=1 | domain x>0, y>0",
    );
    let error = read("x' = x |   # blowup: domain x = 1").unwrap_err();
    assert_eq!(error.place().unwrap().marked(), "x = 1");
}

#[test]
fn a_comment_that_is_no_statement_stays_a_comment() {
    assert_eq!(
        model("# blowup: a test | x' = x").title(),
        Some("blowup: a test")
    );
    assert_quiet("# blowup: a test | x' = x");

    for (text, marked) in [
        ("x' = x | # blowup: domian x > 0", "domian x > 0"),
        ("x' = x | done | # blowup: domain x > 0", "domain x > 0"),
    ] {
        assert_same(text, "x' = x");
        assert_warned(text, WarningKind::Ignored, marked);
    }
}

#[test]
fn what_xppaut_reads_differently_gets_a_warning_and_keeps_our_reading() {
    for (text, marked, plain) in [
        ("x' = 1 + x^2^3", "x^2^3", "x' = 1 + x^8"),
        (
            "f(n) = x**n**2 | x' = f(2) + f(3)",
            "x**n**2",
            "x' = x^4 + x^9",
        ),
        ("par b=8/3 | x' = b | done", "8/3", "x' = 8/3"),
        ("par a=2, b=2*a | x' = b | @ dt=1", "2*a", "x' = 4"),
        ("!a = x^2 | x' = a", "x", "x' = x^2"),
        ("!a = t | x' = a", "t", "x' = t"),
        ("c = 2 | !a = c | x' = a", "c", "x' = 2"),
        ("!a = b | !b = c | !c = 2 | x' = a", "b", "x' = 2"),
        ("a = 2*b | b = x^2 | x' = a", "b", "x' = 2*x^2"),
        ("a = f(2) | f(u) = u*b | b = x | x' = a", "b", "x' = 2*x"),
        ("a = b | b = 2 | x' = a | done", "b", "x' = 2"),
        ("u[1..2]' = [2*j]", "2*j", "x' = 2 | y' = 4"),
        (
            "u[1..4]' = u[5-j]",
            "5-j",
            "a' = e | b' = c | c' = b | e' = a",
        ),
        ("u[1..2]' = [J]", "J", "x' = 1 | y' = 2"),
        ("u[1..2]' = [ j]", "j", "x' = 1 | y' = 2"),
        ("u[1..2]' = [j*2+1]", "j*2+1", "x' = 3 | y' = 5"),
        ("u[1..1+1]' = 1", "1+1", "x' = 1 | y' = 1"),
        ("u[1..2]' = u[1..2]", "1..2", "x' = x | y' = y"),
        ("u[1..2]' = [j-3]^2", "j-3", "x' = 4 | y' = 1"),
        ("x' = x | # \\alpha | y' = y", "\\", "x' = x | y' = y"),
        ("x' = x | \" a \\ |  y' = y", "\\", "x' = x | y' = y"),
        ("x' = x | y ' = y | done", "y '", "x' = x | y' = y"),
        ("f(u, U) = U | x' = f(1, x)", "U", "x' = x"),
        ("f(u) = arg1 | x' = f(x)", "arg1", "x' = k"),
        (
            "x' = 1 | domain x > 0 | y' = 1 | d",
            "domain x > 0",
            "x'=1 | y'=1 | domain x>0",
        ),
    ] {
        assert_warned(text, WarningKind::Xppaut, marked);
        assert_same(text, plain);
    }
}

#[test]
fn readings_that_agree_get_no_warning() {
    for text in [
        "x' = x^2^2 + x^(2^3) + (x^2)^3 + x^3^1",
        "x' = x | unused = x^2^3",
        "par b=8/3 | x' = b",
        "par b=8/1, c=-.5e-1, unused=1/2 | x' = b*c | done",
        "!a = 2*b | par b = 1 | x' = a | done",
        "!a = b | !b = 2 | x' = a | done",
        "x' = a | b = x | a = b | done",
        "a = b | b = 2 | x' = a",
        "u[1..2]' = [j*2] + [j + 1] + [j-1] + [3] + ([j-3]^3) | init u[1..2] = [2*j]",
        "# \\alpha | # more | x' = x | # \\beta |  | y' = y | # \\ | done",
        "x' = x + \\ | 1",
        "x' = 1 | domain x > 0 | @ total=5 | done",
        "domain x > 0 | x' = 1",
    ] {
        assert_quiet(text);
    }

    let overridden = read_with(
        "par b=8/3 | x' = b | done",
        &Overrides::default().set("b=1/3"),
    );
    assert_eq!(overridden.unwrap().warnings(), []);
}

#[test]
fn other_dynamics_are_refused_for_their_true_reason() {
    for (text, reason) in [
        ("x' = x | @ meth=difference", "discrete map"),
        ("x' = x | @ dt=1 METHOD=D", "discrete map"),
        ("x' = ?? | x[1..2](t+1) = x[j]", "discrete map"),
        ("x' = if(t>1)then(delay(x,1))else(0)", "delay"),
        ("x' = tanh(y) | y' = a | a = delay(x,1)", "delay"),
        ("x' = sum(0,1)of(del_shft(x,i',1))", "delay"),
        ("tabular w % 3 0 1 t>0 | x' = w(x)", "table"),
        ("x' = sin(x) + w(t) | table w w.tab", "table"),
        ("x' = z | {0} {a[j]} | mark z 2", "Markov"),
        ("x' = -x + int[.5]{1#x}", "Volterra"),
        ("x' = ? | volt u = 1", "Volterra"),
        ("x' = ? | glob 1 {x} {x=0}", "global"),
        ("x' = y | solv y=1 | 0 = y", "algebraic"),
        ("x' = v(1) | vector v = (x,1,z,z)", "vector"),
        ("x' = normal(0,1)*(x>0)", "noise"),
        ("2 | variables x=1 | ode x", "old format"),
    ] {
        assert_refused(text, reason);
    }
    assert_same("x' = x | @ meth=rungekutta, dt=.1", "x' = x");
}
