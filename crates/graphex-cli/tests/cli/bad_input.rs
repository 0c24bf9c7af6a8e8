use crate::sandbox::Sandbox;

#[test]
fn bad_usage_exits_with_2_and_names_the_value() {
    let sandbox = Sandbox::new();
    let cases = [
        ("simulate -o out --beta NaN --c 1 --eta 1", "beta = NaN"),
        ("simulate -o out --beta 1 --c -1e-3 --eta 1", "c = -0.001"),
        ("simulate -o out --beta 1 --c 1 --eta inf", "eta = inf"),
        ("simulate -o out --beta 1 --c 1 --eta 1 --alpha 0.5 --tau 0.5", "below alpha"),
        ("simulate -o out --beta 1 --c 1", "needs --eta"),
        ("simulate -o out --beta 1 --c 1 --eta 1 --sigma 0.5", "no parameter `sigma`"),
        ("simulate -o out --model ggp --sigma 0 --tau 1 --eta 1 --c 1", "no parameter `c`"),
        ("simulate -o out --beta 1 --c 1 --eta 1 --leftover dropped", "--truncate"),
        ("simulate -o - --weights - --beta 1 --c 1 --eta 1", "its own file"),
        ("split g.txt --p 1 --train out --test b", "between 0 and 1"),
        ("split g.txt --p NaN --train out --test b", "NaN"),
        ("split g.txt --p 0.5 --train out --test ./out", "its own file"),
        ("split g.txt --p 0.5 --train out --test g.txt", "the input"),
        ("fit g.txt -o out --beta NaN", "beta=NaN"),
        ("fit g.txt -o out --c 0", "c = 0"),
        ("fit g.txt -o out --alpha 0.3 --tau 0.4", "below alpha"),
        ("fit g.txt -o out --model ggp --alpha 0.5", "no parameter `alpha`"),
        ("fit g.txt -o out --prior c=cauchy(0,1)", "cauchy(0,1)"),
        ("fit g.txt -o out --prior c=gamma(-1,1)", "must be positive"),
        ("fit g.txt -o out --prior c=1 --c 2", "twice"),
        ("fit g.txt -o out --sampler hmc --alpha estimate", "fixed"),
        ("fit g.txt -o out --chains 0", "--chains"),
        ("fit g.txt -o out --draws 900000000", "draws = 900000000"),
        ("fit g.txt -o out --first-chain 2", "--seed"),
        ("fit g.txt -o out --no-report --predictive-graphs 5", "cannot be used with"),
        ("fit g.txt -o -", "a folder"),
        ("compare g.txt -o out --p 0.5 --prior tau=1", "`mgg.` or `ggp.`"),
        ("compare g.txt -o out --p 0.5 --predictive-graphs 1", "at least 2"),
        ("stats g.txt --header maybe", "maybe"),
    ];
    for (arguments, message) in cases {
        sandbox.fails(arguments, 2, message);
        assert!(!sandbox.path("out").exists(), "{arguments}");
    }
}

#[test]
fn bad_data_exits_with_1_and_leaves_nothing() {
    let sandbox = Sandbox::new();
    sandbox.write("blank", "");
    sandbox.write("loops", "1 1\n2 2\n");
    sandbox.write("lonely", "1 2\n3 3\n");
    let cases = [
        ("stats absent.txt", "cannot read absent.txt"),
        ("fit absent.txt -o out", "cannot read absent.txt"),
        ("fit blank -o out", "blank: the input is empty"),
        ("fit loops -o out", "no edges"),
        ("fit g.txt -o g.txt", "g.txt"),
        ("fit g.txt -o out --trace -7", "\"-7\": no node has that label"),
        ("fit lonely -o out --trace 3", "no edge"),
        ("compare loops -o out --p 0.5", "no edges"),
        ("compare g.txt -o out --p 1e-9", "training side of the split has no edges"),
        ("compare g.txt -o out --p 0.999999999", "test side of the split has no edges"),
        ("report out", "cannot read the folder out"),
        ("report .", "not a fit folder"),
        ("simulate -o out --beta 0 --c 1 --eta 1e6", "--max-edges"),
        ("simulate -o out --beta 1 --c 2 --eta 130 --max-edges 10", "the limit is 10"),
    ];
    for (arguments, message) in cases {
        sandbox.fails(arguments, 1, message);
        assert!(!sandbox.path("out").exists(), "{arguments}");
    }
}
