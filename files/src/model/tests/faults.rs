//! Files that are broken, or only look it.

use super::*;
use crate::model::parse;

fn lstm() -> Value {
    nam(
        "LSTM",
        json!({"input_size": 1, "hidden_size": 1, "num_layers": 1}),
        &[0.25; 16],
    )
}

fn refusal(bytes: impl AsRef<[u8]>) -> String {
    parse(bytes.as_ref(), Path::new("a.nam"))
        .unwrap_err()
        .to_string()
}

#[test]
fn a_wrong_value_is_refused_with_its_place_and_cause() {
    for (pointer, value, wanted) in [
        (
            "/architecture",
            json!("CatLSTM"),
            "architecture: `CatLSTM` is an unknown architecture",
        ),
        ("/version", json!("0.8.0"), "needs a newer Stomprack"),
        ("/version", json!("0.4.0"), "export the model again"),
        (
            "/weights",
            json!([1, 2, 3]),
            "a.nam: weights: has 3 weights where 16 are needed",
        ),
        (
            "/weights",
            json!(vec![0; 17]),
            "weights: has 17 weights where 16 are needed",
        ),
        ("/weights/2", json!(null), "weights[2]: is not a number"),
        ("/weights/2", json!(1e99), "infinite"),
        (
            "/config/hidden_size",
            json!(1_000_000),
            "config.hidden_size: is 1000000; it must be a whole number from 1 to 256",
        ),
        (
            "/config/num_layers",
            json!(null),
            "config.num_layers: is missing",
        ),
        ("/config/input_size", json!(4), "from 1 to 3"),
        (
            "/config",
            json!({"hidden_size": 256, "num_layers": 4_000}),
            "limit of 2097152 weights",
        ),
    ] {
        let mut file = lstm();
        *file.pointer_mut(pointer).unwrap() = value;
        let found = refusal(file.to_string());
        assert!(found.contains(wanted), "{found}");
    }
}

#[test]
fn a_file_that_is_cut_short_says_so() {
    let (text, binary) = (lstm().to_string(), load(&lstm()).to_bytes());
    for bytes in [text.as_bytes(), &binary] {
        for length in 4..bytes.len() {
            let found = refusal(&bytes[..length]);
            assert!(found.ends_with("is cut short"), "{found}");
        }
    }
}

#[test]
fn other_files_are_named_for_what_they_are() {
    for (bytes, wanted) in [
        ("", "is empty"),
        ("PK\x03\x04", "ZIP"),
        ("<html>", "not an amp model"),
        ("{}", "is JSON, but"),
        ("{]", "line 1"),
    ] {
        assert!(refusal(bytes).contains(wanted), "{}", refusal(bytes));
    }
}

#[test]
fn encodings_and_python_s_nan_do_not_matter() {
    let mut file = lstm();
    file["metadata"] = json!({"name": "Heß \"NaN\"", "loudness": "?"});
    let text = serde_json::to_string_pretty(&file)
        .unwrap()
        .replace("\"?\"", "NaN");
    let utf16 = format!("\u{FEFF}{text}")
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    for bytes in [
        format!("\u{FEFF}{}", text.replace('\n', "\r\n")).into_bytes(),
        utf16,
    ] {
        let loaded = parse(&bytes, Path::new("a.nam")).unwrap();
        assert!(loaded.model == load(&lstm()));
        assert_eq!(loaded.summary()["name"], "Heß \"NaN\"");
    }
}

#[test]
fn no_value_of_a_wavenet_s_shape_can_cause_a_panic() {
    let array = json!({
        "input_size": 1, "condition_size": 1, "channels": 2, "bottleneck": 2, "kernel_size": 1, "dilations": [1],
        "activation": "Tanh", "gating_mode": "none", "groups_input": 1, "groups_input_mixin": 1, "head_size": 1,
        "head": null, "layer1x1": null, "head1x1": null, "conv_pre_film": null, "slimmable": null,
    });
    let values = json!([null, -1, 0, 3, 1_024, 1e30, "gated", [], [1, 2], {}, {"active": false}, {"active": true, "groups": 3}]);
    let mut refused = 0;
    for key in array.as_object().unwrap().keys() {
        for value in values.as_array().unwrap() {
            let mut file = nam("WaveNet", json!({"layers": [array]}), &[0.25; 19]);
            file["config"]["layers"][0][key] = value.clone();
            refused += usize::from(parse(file.to_string().as_bytes(), Path::new("a.nam")).is_err());
        }
    }
    load(&nam("WaveNet", json!({"layers": [array]}), &[0.25; 19]));
    assert!(refused > 100);
}
