use kinesic_detect::Model;
use kinesic_detect::model::Parameters;
use kinesic_store::{
    Effects, Label, ModelChange, ModelRefusal, Score, ShadowCount, ShadowScore, retention,
};

use crate::support::{Database, add_site, label, numbered};

#[tokio::test]
async fn rollbacks_undo_promotions_one_by_one() {
    let database = Database::new();
    let store = database.open().await;
    let (site, other) = (add_site(&store, "a").await, add_site(&store, "b").await);
    let models = [1.0, 2.0].map(|typing_scale| {
        Model::new(Parameters {
            typing_scale,
            ..Parameters::default()
        })
        .unwrap()
    });
    let change = async |site, change| store.change_models(site, change).await.unwrap();
    for model in &models {
        assert!(store.add_model(site, model, "{}", 1).await.unwrap());
        assert!(!store.add_model(site, model, "{}", 2).await.unwrap());
        let promotion = ModelChange::Promote(model.version());
        assert_eq!(change(other, promotion).await, Err(ModelRefusal::Unknown));
        change(site, promotion).await.unwrap();
        assert_eq!(change(site, promotion).await, Err(ModelRefusal::InForce));
    }
    for left in [Some(models[0].version()), None] {
        let choice = change(site, ModelChange::RollBack).await.unwrap();
        assert_eq!(choice.in_force(), left);
        assert_eq!(store.model_choices().await.unwrap(), [(site, choice)]);
    }
    let file = store.model_file(site, models[0].version()).await.unwrap();
    assert_eq!(file, Some(models[0].parameters().to_bytes()));
    store.remove_site(site).await.unwrap();
    assert_eq!(store.models(site).await.unwrap(), []);
}

#[tokio::test]
async fn a_shadow_score_is_counted_by_label_and_goes_with_its_assessment() {
    let database = Database::new();
    let store = database.open().await;
    let site = add_site(&store, "a").await;
    let [shadow, in_force] = [70, 10].map(|risk| Score {
        risk,
        stops: risk > 50,
    });
    let effects = Effects {
        shadow_score: Some(ShadowScore {
            model: "new".into(),
            shadow,
            in_force,
        }),
        ..Effects::default()
    };
    let assessment = numbered(site, 1);
    let id = assessment.id.clone();
    let _ = store.record_with(assessment, None, effects).await.unwrap();
    label(&store, site, &id, Label::Fraud).await;
    assert_eq!(store.labelled(site, Label::Fraud, 9).await.unwrap(), [id]);
    let count = ShadowCount {
        label: Some(Label::Fraud),
        shadow_stops: true,
        in_force_stops: false,
        visits: 1,
    };
    assert_eq!(store.shadow_counts(site, "new", 9).await.unwrap(), [count]);
    store
        .expire(&retention::ASSESSMENTS, u64::MAX)
        .await
        .unwrap();
    assert_eq!(store.shadow_counts(site, "new", 9).await.unwrap(), []);
}

#[tokio::test]
async fn drift_is_claimed_once_a_period() {
    let database = Database::new();
    let store = database.open().await;
    let site = add_site(&store, "a").await;
    for (now, granted) in [
        (1000, true),
        (1000, false),
        (1099, false),
        (1100, true),
        (5, true),
    ] {
        assert_eq!(store.claim_drift(site, now, 100).await.unwrap(), granted);
    }
    store.set_drift(site, Some("{}")).await.unwrap();
    assert_eq!(store.drift(site).await.unwrap().as_deref(), Some("{}"));
}
